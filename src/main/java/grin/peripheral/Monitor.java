package grin.peripheral;

import grin.computer.Frame;
import grin.computer.Screen;
import grin.model.GrinException;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.util.List;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaValue;

/**
 * An advanced monitor. Its size in characters follows from its size in blocks and its text scale, as in the game. It
 * keeps its picture when a computer reboots. Any thread may read or touch it.
 */
@API(status = API.Status.STABLE)
public final class Monitor extends AbstractPeripheral {
    private static final int MAX_BLOCKS_WIDE = 8;
    private static final int MAX_BLOCKS_HIGH = 6;

    // These are in the pixels of a character at scale 1.
    private static final int BLOCK = 64;
    private static final int FRAME = 20;
    private static final int CHARACTER_WIDTH = 6;
    private static final int CHARACTER_HEIGHT = 9;

    private final Screen screen;
    private int blocksWide;
    private int blocksHigh;
    private double scale = 1;

    /** Creates a monitor of at most 8 by 6 blocks. */
    public Monitor(int blocksWide, int blocksHigh) {
        super(List.of("monitor"));
        screen = new Screen(1, 1);
        resize(blocksWide, blocksHigh);
        Table term = screen.functions();
        for (LuaValue name : term.keys()) {
            LuaValue function = term.rawget(name);
            if (!name.tojstring().startsWith("native")) {
                table.define(name.tojstring(), (caller, args) -> function.invoke(args.all()));
            }
        }
        table.define("getTextScale", (caller, args) -> textScale())
                .action("setTextScale", (caller, args) -> setTextScale(args.finite(1)));
    }

    /** Returns a snapshot of the picture and its palette. */
    public Frame frame() {
        return screen.frame();
    }

    public synchronized double textScale() {
        return scale;
    }

    /** Queues {@code monitor_touch}, as a right click does. Positions count from 1, and must be on the monitor. */
    public void touch(int x, int y) {
        if (x < 1 || x > screen.columns() || y < 1 || y > screen.rows()) {
            throw GrinException.invalid("a touch at " + x + ", " + y + " misses the monitor, which has "
                    + screen.columns() + " columns and " + screen.rows() + " rows.");
        }
        announce("monitor_touch", x, y);
    }

    /** Adds or removes blocks. If the size in characters changes, that clears it and queues {@code monitor_resize}. */
    public synchronized void resize(int wide, int high) {
        if (wide < 1 || wide > MAX_BLOCKS_WIDE || high < 1 || high > MAX_BLOCKS_HIGH) {
            throw GrinException.invalid("a monitor is from 1x1 to " + MAX_BLOCKS_WIDE + "x" + MAX_BLOCKS_HIGH
                    + " blocks, not " + wide + "x" + high + ".");
        }
        blocksWide = wide;
        blocksHigh = high;
        fitScreen();
    }

    private synchronized void setTextScale(double requested) {
        int halves = (int) (requested * 2);
        if (halves < 1 || halves > 10) {
            throw new LuaFailure("Expected number in range 0.5-5");
        }
        scale = halves / 2.0;
        fitScreen();
    }

    private void fitScreen() {
        int columns = characters(blocksWide, CHARACTER_WIDTH);
        int rows = characters(blocksHigh, CHARACTER_HEIGHT);
        if (columns != screen.columns() || rows != screen.rows()) {
            screen.resize(columns, rows);
            announce("monitor_resize");
        }
    }

    private int characters(int blocks, int characterSize) {
        return (int) Math.max(1, Math.round((blocks * BLOCK - FRAME) / (characterSize * scale)));
    }
}
