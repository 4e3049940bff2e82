package grin.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.kit.Archives;
import grin.kit.WebServer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Serves a graph to LuaRocks, as ready-built rocks, which is the form that it installs fastest. */
final class Rocks {
    private Rocks() {}

    static void serve(Graph graph, WebServer server) throws NoSuchAlgorithmException {
        StringBuilder repository = new StringBuilder();
        for (int index = 0; index < graph.packages(); index++) {
            String name = graph.packageName(index);
            String specFile = name + "-1.0-1.rockspec";
            String spec = "package = '" + name + "' version = '1.0-1' source = {url = 'none.zip'}"
                    + " build = {type = 'builtin', modules = {}} dependencies = "
                    + graph.needs(index).stream()
                            .map(other -> "'" + other + "'")
                            .collect(Collectors.joining(",", "{", "}"));
            List<Object> files = new ArrayList<>(List.of(specFile, spec));
            StringBuilder sums = new StringBuilder("rock_manifest = {" + entry(specFile, spec) + "lua = {");
            for (Map.Entry<String, String> module : graph.modules(index).entrySet()) {
                files.addAll(List.of("lua/" + module.getKey(), module.getValue()));
                sums.append(entry(module.getKey(), module.getValue()));
            }
            files.addAll(List.of("rock_manifest", sums + "}}"));
            server.file("/" + name + "-1.0-1.all.rock", Archives.zip(files.toArray()));
            repository.append(name + " = {['1.0-1'] = {{arch = 'all'}}},");
        }
        String manifest = "commands = {} modules = {} repository = {" + repository + "}";
        for (String file : List.of("manifest-5.1", "manifest-5.2", "manifest-5.3", "manifest-5.4")) {
            server.file("/" + file + ".zip", Archives.zip(file, manifest));
        }
    }

    private static String entry(String file, String contents) throws NoSuchAlgorithmException {
        byte[] md5 = MessageDigest.getInstance("MD5").digest(contents.getBytes(UTF_8));
        return "['" + file + "'] = '" + HexFormat.of().formatHex(md5) + "',";
    }
}
