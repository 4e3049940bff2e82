package grin.vm;

import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaValue;

/**
 * {@code table.sort}: a heapsort, because the game's is one. Equal elements end in the same order as there, and an
 * inconsistent comparison is no error.
 */
final class Sorter {
    private static final int MAX_LENGTH = 1 << 24;

    private final Machine machine;
    private final LuaValue order;
    private final LuaValue[] pair = new LuaValue[2];

    /** @param order a function, or nil for {@code <} */
    Sorter(Machine machine, LuaValue order) {
        this.machine = machine;
        this.order = order;
    }

    void sort(Sequence list) {
        int length = list.length();
        if (length > MAX_LENGTH) {
            throw Args.bad(1, "array too big");
        }
        LuaValue[] heap = new LuaValue[Math.max(length, 0) + 1];
        for (int i = 1; i <= length; i++) {
            heap[i] = list.get(i);
        }
        for (int root = length / 2; root >= 1; root--) {
            sink(heap, heap[root], root, length);
        }
        for (int end = length; end > 1; end--) {
            LuaValue displaced = heap[end];
            heap[end] = heap[1];
            sink(heap, displaced, 1, end - 1);
        }
        for (int i = 1; i <= length; i++) {
            list.set(i, heap[i]);
        }
    }

    /** Puts a value at or below the vacant {@code root}. Going down to a leaf and back up halves the comparisons. */
    private void sink(LuaValue[] heap, LuaValue value, int root, int end) {
        machine.watchdog.poll();
        int vacant = root;
        for (int child = 2 * vacant; child <= end; child = 2 * vacant) {
            if (child < end && less(heap[child], heap[child + 1])) {
                child++;
            }

            heap[vacant] = heap[child];
            vacant = child;
        }
        while (vacant > root && !less(value, heap[vacant / 2])) {
            heap[vacant] = heap[vacant / 2];
            vacant /= 2;
        }
        heap[vacant] = value;
    }

    private boolean less(LuaValue x, LuaValue y) {
        if (order instanceof LuaNil) {
            return machine.operators.less(x, y, false);
        }
        pair[0] = x;
        pair[1] = y;
        return Values.isTrue(machine.evaluate(order, pair, true));
    }
}
