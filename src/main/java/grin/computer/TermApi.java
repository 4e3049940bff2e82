package grin.computer;

import static org.luaj.vm2.LuaValue.NONE;

import grin.vm.Args;
import grin.vm.LuaFailure;
import grin.vm.Native;
import grin.vm.Table;
import java.util.function.Consumer;
import org.luaj.vm2.Varargs;

/**
 * Implements the functions of Lua's {@code term} API that draw on a computer's screen or a monitor. It converts Lua's
 * positions, which count from 1, and its colour bits, and defines each function in both British and American spelling.
 */
final class TermApi {
    private final Terminal terminal;
    private final Table table = new Table();

    private TermApi(Terminal terminal) {
        this.terminal = terminal;
    }

    static Table of(Terminal terminal) {
        TermApi api = new TermApi(terminal);
        api.defineText();
        api.defineColours();
        return api.table;
    }

    /** Returns a row's text and colours in the form of a window's {@code getLine}. Rows count from 1. */
    static Varargs line(Terminal terminal, int number) {
        synchronized (terminal) {
            if (number < 1 || number > terminal.height()) {
                throw new LuaFailure("Line is out of range.");
            }
            Row row = terminal.row(number - 1);
            return JavaToLua.all(terminal.text(number - 1), digits(row.foregrounds), digits(row.backgrounds));
        }
    }

    private static String digits(byte[] colours) {
        StringBuilder digits = new StringBuilder();
        for (byte colour : colours) {
            digits.append(Character.forDigit(colour, Palette.SIZE));
        }
        return digits.toString();
    }

    private void defineText() {
        action("write", args -> terminal.write(args.text(1), null, null));
        action("blit", this::blit);
        action("scroll", args -> terminal.scroll(args.integer(1)));
        action("clear", args -> terminal.clear());
        action("clearLine", args -> terminal.clearLine());
        action("setCursorPos", args -> terminal.moveTo(args.integer(1) - 1, args.integer(2) - 1));
        action("setCursorBlink", args -> terminal.blink(args.bool(1)));
        define("getCursorPos", args -> JavaToLua.all(terminal.x() + 1, terminal.y() + 1));
        define("getCursorBlink", args -> JavaToLua.of(terminal.blinks()));
        define("getSize", args -> JavaToLua.all(terminal.width(), terminal.height()));
    }

    private void defineColours() {
        define("isColour", args -> JavaToLua.of(terminal.inColour));
        define("getTextColour", args -> JavaToLua.of(1 << terminal.foreground()));
        define("getBackgroundColour", args -> JavaToLua.of(1 << terminal.background()));
        define("getPaletteColour", args -> channels(terminal.palette.get(colour(args))));
        define("nativePaletteColour", args -> channels(Palette.defaultOf(colour(args))));
        action("setTextColour", args -> terminal.foreground(colour(args)));
        action("setBackgroundColour", args -> terminal.background(colour(args)));
        action(
                "setPaletteColour",
                args -> terminal.palette.set(
                        colour(args),
                        args.count() == 2
                                ? Palette.channels(args.integer(2))
                                : new double[] {args.finite(2), args.finite(3), args.finite(4)}));
    }

    private void blit(Args args) {
        String text = args.string(1);
        String foregrounds = args.string(2);
        String backgrounds = args.string(3);
        if (foregrounds.length() != text.length() || backgrounds.length() != text.length()) {
            throw new LuaFailure("Arguments must be the same length");
        }
        terminal.write(text, foregrounds, backgrounds);
    }

    /** Converts the first argument from a colour to a palette index, which is the position of its highest bit. */
    private static int colour(Args args) {
        int colour = args.integer(1);
        if (colour <= 0 || colour >= 1 << Palette.SIZE) {
            throw new LuaFailure("Colour out of range");
        }
        return 31 - Integer.numberOfLeadingZeros(colour);
    }

    private static Varargs channels(double[] colour) {
        return JavaToLua.all(colour[0], colour[1], colour[2]);
    }

    private void action(String name, Consumer<Args> action) {
        define(name, args -> {
            action.accept(args);
            return NONE;
        });
    }

    private void define(String name, Native.Body body) {
        table.define(name, body).define(name.replace("Colour", "Color"), body);
    }
}
