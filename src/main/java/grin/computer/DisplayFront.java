package grin.computer;

import grin.vm.Table;
import grin.vm.Vm;
import java.util.List;

/** Tells a {@link Display} what happens on the screen. */
final class DisplayFront implements Front, Terminal.Listener {
    private final Terminal terminal;
    private final Display display;

    DisplayFront(Terminal terminal, Display display) {
        this.terminal = terminal;
        this.display = display;
    }

    @Override
    public void connect(Table host, Vm vm) {
        host.with("piped", Values.of(false));
    }

    @Override
    public void begin() {
        terminal.listen(this);
        display.changed();
    }

    @Override
    public void paused(Run run) {
        display.changed();
    }

    @Override
    public void scrolled(int lines, List<Row> lost) {
        lost.forEach(display::scrolledOff);
    }
}
