package grin.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.model.Limits;
import grin.model.Options;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

final class Unpacking {
    private Unpacking() {}

    static Archive archive(byte[] bytes) throws IOException {
        return Archive.read(Bytes.of(bytes), "app.zip", Limits.DEFAULT);
    }

    static Map<String, String> unpack(byte[] bytes) throws IOException {
        return texts(Selection.of(archive(bytes), Options.NONE).tree());
    }

    static Map<String, String> texts(Tree tree) throws IOException {
        Map<String, String> texts = new LinkedHashMap<>();
        for (Tree.File file : tree.files()) {
            texts.put(file.path(), new String(file.read(), ISO_8859_1));
        }
        return texts;
    }
}
