package grin.source;

import grin.model.GrinException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Memoizes a computation by key, so that it runs once however many threads ask. A {@link GrinException} is remembered
 * and thrown again just as a value is returned again. A thread waits only for the key that it asked for.
 */
final class Memo<V> {
    private final Map<Object, Slot<V>> slots = new ConcurrentHashMap<>();

    V get(Object key, Supplier<V> compute) {
        Slot<V> created = new Slot<>();
        Slot<V> existing = slots.putIfAbsent(key, created);
        return (existing == null ? created : existing).get(compute);
    }

    private static final class Slot<V> {
        private @Nullable V value;
        private @Nullable GrinException failure;

        synchronized V get(Supplier<V> compute) {
            if (failure != null) {
                throw failure;
            }
            if (value == null) {
                try {
                    value = compute.get();
                } catch (GrinException e) {
                    failure = e;
                    throw e;
                }
            }
            return value;
        }
    }
}
