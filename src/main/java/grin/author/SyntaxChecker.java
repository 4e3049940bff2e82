package grin.author;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.model.Text;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import grin.vm.Vm;
import org.jspecify.annotations.Nullable;

/** Checks that Lua source compiles, with the emulator's compiler. It never runs the code. */
final class SyntaxChecker implements AutoCloseable {
    private static final String UTF8_BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

    private final Vm vm = new Vm();

    /** Returns a syntax error that starts with the file and line, or null if the file compiles. */
    @Nullable
    String errorIn(String path, byte[] bytes) {
        String source = new String(bytes, ISO_8859_1);
        if (source.startsWith("#!") && !path.endsWith(".lua")) {
            return null;
        }
        try {
            vm.load(Latin1.lua(source), "=");
            return null;
        } catch (LuaFailure e) {
            boolean hasByteOrderMark = source.startsWith(UTF8_BYTE_ORDER_MARK)
                    || source.startsWith("\u00ff\u00fe")
                    || source.startsWith("\u00fe\u00ff");
            String message = String.valueOf(e.getMessage());
            return Text.fromBytes(path)
                    + (hasByteOrderMark
                            ? ":1: syntax error: it starts with a byte-order mark. Save it as UTF-8 without one."
                            : message.replaceFirst("^(:\\d+)?:? ?", "$1: syntax error: "));
        }
    }

    @Override
    public void close() {
        vm.close();
    }
}
