package grin.cli.screen;

import grin.computer.Computer;
import grin.computer.Frame;
import grin.computer.Row;
import grin.model.GrinException;
import grin.model.Text;
import grin.scene.Scene;
import java.util.List;

/**
 * Keeps track of which of a scene's screens the terminal shows, and routes input accordingly. The mouse acts on the screen
 * in view. The keyboard belongs to the computer that was in view last, since a monitor has none.
 */
final class ScreenSwitcher {
    private final Computer first;
    private final Runnable onChange;
    private SceneScreen shown;
    private Computer keyboardOwner;

    /** How many rows of a monitor that is taller than the terminal are scrolled out of view. */
    private int rowsAbove;

    /** Starts with the first computer in view. {@code onChange} is called when the view may need drawing again. */
    ScreenSwitcher(Computer first, Runnable onChange) {
        this.first = first;
        this.onChange = onChange;
        shown = new SceneScreen.OfComputer(first);
        keyboardOwner = first;
        Scene scene = Scene.of(first);
        if (scene != null) {
            scene.onScreenChange(onChange);
        }
    }

    boolean hasSeveral() {
        return SceneScreen.around(first).size() > 1;
    }

    synchronized Computer keyboardOwner() {
        return keyboardOwner;
    }

    /** Moves forwards or backwards through the screens, in a circle. Returns false if there is only one. */
    synchronized boolean move(int step) {
        List<SceneScreen> screens = SceneScreen.around(first);
        shown = screens.get(Math.floorMod(screens.indexOf(shown) + step, screens.size()));
        rowsAbove = 0;
        if (shown instanceof SceneScreen.OfComputer screen) {
            keyboardOwner = screen.computer();
        }
        onChange.run();
        return screens.size() > 1;
    }

    /** Returns the picture in view, from its first visible row on, for a terminal with this many lines. */
    synchronized Frame frame(int lines) {
        Frame whole = shown.frame();
        List<Row> rows = whole.rows();
        rowsAbove = Math.max(0, Math.min(rowsAbove, rows.size() - lines));
        return new Frame(
                rows.subList(rowsAbove, rows.size()),
                whole.palette(),
                whole.cursorX(),
                whole.cursorY() - rowsAbove,
                whole.cursorBlinks());
    }

    /** Returns the line that says which screen is in view, and whether the terminal is too small for it. */
    synchronized String status(int columns, int lines) {
        List<SceneScreen> screens = SceneScreen.around(first);
        List<Row> rows = shown.frame().rows();
        int width = rows.get(0).width();
        boolean isOff = shown instanceof SceneScreen.OfComputer screen
                && !screen.computer().isOn();
        return " " + (screens.indexOf(shown) + 1) + "/" + screens.size() + " " + Text.printable(shown.title())
                + (isOff ? ", off" : "")
                + (width > columns || rows.size() > lines ? ", part of " + width + "x" + rows.size() : "")
                + " | Ctrl+] next screen";
    }

    /** Passes on a mouse event. On a monitor a click is a touch, and the wheel scrolls what does not fit. */
    synchronized void mouse(String event, int button, int x, int y, int lines) {
        List<Row> rows = frame(lines).rows();
        if (x > rows.get(0).width() || y > rows.size()) {
            return;
        }
        if (!(shown instanceof SceneScreen.OfMonitor screen)) {
            keyboardOwner.queueInput(event, button, x, y);
        } else if (event.equals("mouse_scroll")) {
            rowsAbove += button;
            onChange.run();
        } else if (event.equals("mouse_click")) {
            try {
                screen.monitor().touch(x, y + rowsAbove);
            } catch (GrinException missed) {
                // The program has changed the text scale since the check above, so the click is beside the monitor.
            }
        }
    }
}
