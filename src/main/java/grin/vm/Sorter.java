package grin.vm;

import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaValue;

/**
 * {@code table.sort}: a heapsort, because the game's is one. Equal elements end in the same order as there, and an
 * inconsistent comparison is no error.
 *
 * @param order a function, or nil for {@code <}
 */
record Sorter(Machine machine, Sequence list, LuaValue order) {
    void sort() {
        int length = list.length();
        for (int root = length / 2; root >= 1; root--) {
            sink(root, length);
        }
        for (int end = length; end > 1; end--) {
            LuaValue largest = list.get(1);
            list.set(1, list.get(end));
            list.set(end, largest);
            sink(1, end - 1);
        }
    }

    private void sink(int root, int end) {
        LuaValue sinking = list.get(root);
        for (int parent = root; parent <= end / 2; ) {
            int child = 2 * parent;
            LuaValue larger = list.get(child);
            if (child < end) {
                LuaValue sibling = list.get(child + 1);
                if (less(larger, sibling)) {
                    larger = sibling;
                    child++;
                }
            }
            if (!less(sinking, larger)) {
                return;
            }
            list.set(parent, larger);
            list.set(child, sinking);
            parent = child;
        }
    }

    private boolean less(LuaValue x, LuaValue y) {
        return order instanceof LuaNil
                ? machine.operators.less(x, y)
                : Values.isTrue(machine.call(order, LuaValue.varargsOf(x, y)).arg1());
    }
}
