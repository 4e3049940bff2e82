package grin.source;

import grin.model.GrinException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Works out each key's value, or its failure, once. Threads wait only for the key that they want. */
final class Once<V> {
    private final Map<Object, Slot<V>> slots = new ConcurrentHashMap<>();

    V get(Object key, Supplier<V> work) {
        Slot<V> fresh = new Slot<>();
        Slot<V> known = slots.putIfAbsent(key, fresh);
        return (known == null ? fresh : known).get(work);
    }

    private static final class Slot<V> {
        private @Nullable V value;
        private @Nullable GrinException failure;

        synchronized V get(Supplier<V> work) {
            if (failure != null) {
                throw failure;
            }
            if (value == null) {
                try {
                    value = work.get();
                } catch (GrinException e) {
                    failure = e;
                    throw e;
                }
            }
            return value;
        }
    }
}
