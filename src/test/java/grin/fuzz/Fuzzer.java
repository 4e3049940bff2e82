package grin.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.kit.Archives;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Feeds the targets: with seeded changes to their seeds, or with what Jazzer makes up. {@code ./fuzz} does both. */
public final class Fuzzer {
    /** How many inputs were accepted, and what went wrong, shortest first. */
    record Result(int accepted, List<String> findings) {}

    private static Target jazzerTarget;

    private Fuzzer() {}

    static List<Target> targets(BareLua lua) throws IOException {
        List<Target> targets = new ArrayList<>(new NameTargets(lua).all());
        targets.addAll(new FileTargets(lua).all());
        targets.addAll(new ByteTargets(lua).all());
        targets.addAll(new PackageTargets(lua).all());
        targets.addAll(new CatalogueTargets(lua).all());
        targets.addAll(new InferenceTargets(lua).all());
        targets.addAll(new TextTargets(lua).all());
        return targets;
    }

    static Result run(Target target, int tries, long seed) {
        Random random = new Random(seed);
        List<String> findings = new ArrayList<>();
        int accepted = 0;
        for (int i = 0; i < tries; i++) {
            String input = changed(target, random);
            try {
                accepted += target.check().accepts(input.getBytes(ISO_8859_1)) ? 1 : 0;
            } catch (IOException | RuntimeException | AssertionError | StackOverflowError e) {
                findings.add(Text.printable(input + "  ->  " + e).replace("\n", "\\n"));
            }
        }
        return new Result(
                accepted,
                findings.stream()
                        .distinct()
                        .sorted(Comparator.comparing(String::length))
                        .toList());
    }

    private static String changed(Target target, Random random) {
        StringBuilder input = new StringBuilder(TargetSupport.text(Archives.bytes(pick(target.seeds(), random))));
        for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
            int at = random.nextInt(input.length() + 1);
            String word = pick(target.words(), random);
            switch (random.nextInt(6)) {
                case 0 -> input.delete(at, at + 1 + random.nextInt(8));
                case 1 -> input.replace(at, at + 1, String.valueOf((char) random.nextInt(256)));
                case 2 -> input.replace(at, at + word.length(), word);
                case 3 -> replaceValue(input, at, word);
                default -> input.insert(at, word);
            }
        }
        return input.toString();
    }

    /** Swaps the next quoted text for a word, which gives a field of JSON another type. */
    private static void replaceValue(StringBuilder input, int from, String word) {
        int start = input.indexOf(":\"", from) + 1;
        int end = input.indexOf("\"", start + 1) + 1;
        if (start > 0 && end > 0) {
            input.replace(start, end, word);
        } else {
            input.insert(from, word);
        }
    }

    private static <T> T pick(List<T> items, Random random) {
        return items.get(random.nextInt(items.size()));
    }

    /** Takes a folder, a number of tries, and targets (none: all). Leaves each one's seeds there, for Jazzer. */
    public static void main(String[] arguments) throws IOException {
        List<String> names = List.of(arguments).subList(2, arguments.length);
        boolean clean = true;
        try (BareLua lua = new BareLua()) {
            for (Target target : targets(lua)) {
                if (names.isEmpty() || names.contains(target.name())) {
                    Path corpus = Files.createDirectories(Path.of(arguments[0], target.name()));
                    for (int i = 0; i < target.seeds().size(); i++) {
                        Files.write(
                                corpus.resolve("seed" + i),
                                Archives.bytes(target.seeds().get(i)));
                    }
                    Result result = run(target, Integer.parseInt(arguments[1]), new Random().nextLong());
                    System.out.printf(
                            "%s: %d accepted, %d findings%n",
                            target, result.accepted(), result.findings().size());
                    result.findings().stream().limit(20).forEach(found -> System.out.printf("  %.400s%n", found));
                    clean &= result.findings().isEmpty();
                }
            }
        }
        System.exit(clean ? 0 : 1);
    }

    /** Jazzer calls this with its {@code --target_args}: one target's name. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        jazzerTarget = targets(new BareLua()).stream()
                .filter(target -> target.name().equals(arguments[0]))
                .findFirst()
                .orElseThrow();
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        jazzerTarget.check().accepts(input);
    }
}
