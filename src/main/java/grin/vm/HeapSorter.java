package grin.vm;

import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaValue;

/**
 * Implements {@code table.sort} as a heapsort, because the game does. Equal elements therefore end in the same order as
 * in the game, and an inconsistent comparison function is not an error.
 */
final class HeapSorter {
    private static final int MAX_LENGTH = 1 << 24;

    private final LuaState state;
    private final LuaValue order;
    private final LuaValue[] pair = new LuaValue[2];

    /** @param order a function, or nil for {@code <} */
    HeapSorter(LuaState state, LuaValue order) {
        this.state = state;
        this.order = order;
    }

    void sort(ListAccessor list) {
        int length = list.length();
        if (length > MAX_LENGTH) {
            throw Args.bad(1, "array too big");
        }
        LuaValue[] heap = new LuaValue[Math.max(length, 0) + 1];
        for (int i = 1; i <= length; i++) {
            heap[i] = list.get(i);
        }
        for (int root = length / 2; root >= 1; root--) {
            siftDown(heap, heap[root], root, length);
        }
        for (int end = length; end > 1; end--) {
            LuaValue displaced = heap[end];
            heap[end] = heap[1];
            siftDown(heap, displaced, 1, end - 1);
        }
        for (int i = 1; i <= length; i++) {
            list.set(i, heap[i]);
        }
    }

    /** Puts a value at or below the vacant {@code root}. Going down to a leaf and back up halves the comparisons. */
    private void siftDown(LuaValue[] heap, LuaValue value, int root, int end) {
        state.watchdog.poll();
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
            return state.operators.less(x, y, false);
        }
        pair[0] = x;
        pair[1] = y;
        return RawValues.isTrue(state.callForOneResult(order, pair, true));
    }
}
