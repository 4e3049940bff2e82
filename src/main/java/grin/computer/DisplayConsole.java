package grin.computer;

import grin.vm.Table;
import grin.vm.Vm;
import java.util.List;

/**
 * The console of an interactive job. It tells a {@link Display} when to redraw and which rows have scrolled away. It
 * supplies no input: the host queues key and mouse events itself.
 */
final class DisplayConsole implements Console, Terminal.Listener {
    private final Terminal terminal;
    private final Display display;

    DisplayConsole(Terminal terminal, Display display) {
        this.terminal = terminal;
        this.display = display;
    }

    @Override
    public void addHostFunctions(Table host, Vm vm) {
        host.with("piped", JavaToLua.of(false));
    }

    @Override
    public void onJobStart() {
        terminal.listen(this);
        display.changed();
    }

    @Override
    public void afterYield(JobRunner runner) {
        display.changed();
    }

    @Override
    public void scrolled(int lines, List<Row> lost) {
        lost.forEach(display::scrolledOff);
    }
}
