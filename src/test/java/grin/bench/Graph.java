package grin.bench;

import grin.kit.StandInGitHub;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Packages three levels deep: the first needs a quarter of the others, and those share out the rest. */
record Graph(String name, int packages, int filesEach, int bytesEach) {
    static final Graph USUAL = new Graph("usual", 20, 5, 5000);

    String packageName(int index) {
        return name + index;
    }

    String root() {
        return "bench/" + packageName(0);
    }

    List<String> all() {
        return IntStream.range(0, packages)
                .mapToObj(index -> "bench/" + packageName(index))
                .toList();
    }

    List<String> needs(int index) {
        int middle = packages / 4;
        List<String> needs = new ArrayList<>();
        for (int other = 1; other < packages; other++) {
            if (index == (other <= middle ? 0 : 1 + other % middle)) {
                needs.add(packageName(other));
            }
        }
        return needs;
    }

    /** Lua modules by file name, which compress about as real code does. */
    Map<String, String> modules(int index) {
        Random random = new Random(index);
        Map<String, String> modules = new TreeMap<>();
        for (int file = 0; file < filesEach; file++) {
            StringBuilder code = new StringBuilder("local m = {}\n");
            while (code.length() < bytesEach) {
                code.append("function m.f%x(a, b) return a * %d + b end\n"
                        .formatted(random.nextInt(), random.nextInt(999)));
            }
            modules.put(packageName(index) + "_" + file + ".lua", code + "return m\n");
        }
        return modules;
    }

    void publish(StandInGitHub github) {
        for (int index = 0; index < packages; index++) {
            List<Object> files = new ArrayList<>(List.of(
                    "grin.json",
                    needs(index).stream()
                            .map(other -> "\"bench/" + other + "\"")
                            .collect(Collectors.joining(", ", "{\"dependencies\": [", "]}"))));
            modules(index).forEach((file, code) -> files.addAll(List.of("lib/" + file, code)));
            github.release("bench/" + packageName(index), "1.0", files.toArray());
        }
    }
}
