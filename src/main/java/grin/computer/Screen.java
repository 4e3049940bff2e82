package grin.computer;

import grin.vm.Table;
import org.apiguardian.api.API;

/**
 * A colour screen that belongs to no computer, such as a monitor's. Lua draws on it with the functions of the {@code
 * term} API, and any thread may take a snapshot.
 */
@API(status = API.Status.INTERNAL)
public final class Screen {
    private final Terminal terminal;

    public Screen(int columns, int rows) {
        terminal = new Terminal(columns, rows, true);
    }

    /** Returns the {@code term} functions that draw on this screen. */
    public Table functions() {
        return TermApi.of(terminal);
    }

    public Frame frame() {
        return terminal.frame();
    }

    public int columns() {
        return terminal.width();
    }

    public int rows() {
        return terminal.height();
    }

    /** Gives the screen another size and clears it. The cursor stays where it was. */
    public void resize(int columns, int rows) {
        synchronized (terminal) {
            int y = terminal.y();
            terminal.resize(columns, rows);
            terminal.moveTo(terminal.x(), y);
            terminal.clear();
        }
    }
}
