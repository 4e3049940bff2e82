package grin.peripheral;

import grin.computer.Attachment;
import grin.computer.Peripheral;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** What the game's peripherals have in common: their types, their methods, and the computers that they are on. */
abstract class AbstractPeripheral implements Peripheral {
    final MethodTable table = new MethodTable();
    final List<Attachment> attachments = new CopyOnWriteArrayList<>();

    private final List<String> types;

    AbstractPeripheral(List<String> types) {
        this.types = List.copyOf(types);
    }

    @Override
    public final List<String> types() {
        return types;
    }

    @Override
    public final Map<String, Method> methods() {
        return table.toMap();
    }

    @Override
    public void attach(Attachment computer) {
        attachments.add(computer);
    }

    @Override
    public void detach(Attachment computer) {
        attachments.remove(computer);
    }

    /** Queues an event on each computer, with that computer's name for this peripheral as the first argument. */
    final void announce(String event, @Nullable Object... arguments) {
        for (Attachment computer : attachments) {
            List<@Nullable Object> all = new ArrayList<>();
            all.add(computer.name());
            Collections.addAll(all, arguments);
            computer.queueEvent(event, all.toArray());
        }
    }
}
