package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;

class TightDeflaterTest {
    private static String inflate(String packed, String before) throws DataFormatException {
        Inflater inflater = new Inflater(true);
        inflater.setDictionary(before.getBytes(ISO_8859_1));
        inflater.setInput(packed.getBytes(ISO_8859_1));
        byte[] buffer = new byte[100_000];
        int size = inflater.inflate(buffer);
        assertThat(inflater.finished()).isTrue();
        inflater.end();
        return new String(buffer, 0, size, ISO_8859_1);
    }

    private static String source() throws IOException {
        return Files.readString(Path.of("lua-api/lib/source/http_client.lua"), ISO_8859_1);
    }

    @Test
    void anyTextComesBackWhole() throws IOException, DataFormatException {
        byte[] bytes = new byte[33_000];
        new Random(1).nextBytes(bytes);
        String noise = new String(bytes, ISO_8859_1);

        for (String text : List.of("", "a", "a".repeat(1000), source() + noise.substring(0, 3000))) {
            assertThat(inflate(TightDeflater.deflate(text, ""), "")).isEqualTo(text);
            assertThat(inflate(TightDeflater.deflate(text, noise), noise)).isEqualTo(text);
        }
    }

    @Test
    void itBeatsTheStandardLibrary() throws IOException {
        Deflater standard = new Deflater(Deflater.BEST_COMPRESSION, true);
        standard.setInput(source().getBytes(ISO_8859_1));
        standard.finish();
        int size = standard.deflate(new byte[100_000]);
        standard.end();

        assertThat(TightDeflater.deflate(source(), "").length()).isLessThan(size);
    }
}
