package grin.portable;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import com.eclipsesource.json.ParseException;
import com.eclipsesource.json.WriterConfig;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.Quota;
import grin.kit.Archives;
import grin.kit.Disks;
import grin.kit.Lua;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Range;
import grin.model.Sha256;
import grin.model.Spec;
import grin.model.Version;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.Zip64Mode;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.junit.jupiter.api.Test;

/** The portable engine's readers and rules against Java's, on seeded input, whole and damaged. */
class FormatsTest {
    private static final String REFUSED = "refused";
    private static final String LISTING = """
            local lines = {}
            for _, file in ipairs(load("format.archive").read(input, "it")) do
                lines[#lines + 1] = file.path .. "=" .. file.read()
            end
            table.sort(lines)
            return table.concat(lines)
            """;

    private final Random random = new Random(20150214);
    private final List<byte[]> inputs = new ArrayList<>();
    private final List<String> expected = new ArrayList<>();

    private void expect(Object input, String result) {
        inputs.add(Archives.bytes(input));
        expected.add(result);
    }

    /** What a Lua body returns for each input. An error that is meant for users, and only that, becomes REFUSED. */
    private List<String> results(String body) throws IOException {
        Disk disk = Engines.diskWithGrin();
        for (int i = 0; i < inputs.size(); i++) {
            disk.write("in/" + i, inputs.get(i));
        }
        // The packs shorten the names of these modules' functions, so the modules are read from their sources.
        Lua.run(
                        Lua.computer(disk)
                                .mount("source", new FolderDisk(Path.of("lua-api/lib")))
                                .quota(Quota.NONE),
                        """
                        package.path = "/source/?.lua"
                        local load = require
                        local function convert(input) %s end
                        for _, name in ipairs(fs.list("in")) do
                            local ok, result = pcall(load("task").run, convert, load("util.disk").read("in/" .. name))
                            local meant = not ok and not result:find("%%l+%%.?%%l*:%%d+:")
                            load("util.disk").write("out/" .. name, meant and "refused" or tostring(result or "refused"))
                        end
                        """.formatted(body))
                .output();
        Map<String, String> files = Disks.contents(disk);
        List<String> results = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            results.add(files.get("out/" + i));
        }
        return results;
    }

    private void check(String body) throws IOException {
        List<String> results = results(body);
        for (int i = 0; i < results.size(); i++) {
            assertThat(results.get(i))
                    .as("input %d: %.200s", i, text(inputs.get(i)))
                    .isEqualTo(expected.get(i));
        }
    }

    private static String text(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }

    /** Runs of noise, of a few letters, and of what came before, so that every kind of block and distance occurs. */
    private byte[] data(int size) {
        byte[] data = new byte[size];
        for (int at = 0; at < size; ) {
            int kind = random.nextInt(3);
            int distance = 1 + random.nextInt(Math.min(at + 1, 33_000));
            for (int end = Math.min(size, at + 1 + random.nextInt(300)); at < end; at++) {
                data[at] = kind == 0 && distance <= at
                        ? data[at - distance]
                        : (byte) (kind == 1 ? random.nextInt(256) : 'a' + Math.abs(random.nextGaussian() * 4));
            }
        }
        return data;
    }

    private byte[] damaged(byte[] whole) {
        if (random.nextInt(4) == 0) {
            return Arrays.copyOf(whole, random.nextInt(whole.length));
        }
        byte[] copy = whole.clone();
        copy[random.nextInt(copy.length)] ^= (byte) (1 << random.nextInt(8));
        return copy;
    }

    private String pieces(int most, String... choices) {
        StringBuilder text = new StringBuilder();
        for (int count = 1 + random.nextInt(most); count > 0; count--) {
            text.append(choices[random.nextInt(choices.length)]);
        }
        return text.toString();
    }

    private static String orRefused(Supplier<Object> work) {
        try {
            return String.valueOf(work.get());
        } catch (GrinException | ParseException | IllegalArgumentException e) {
            return REFUSED;
        }
    }

    @Test
    void hashes() throws IOException {
        for (int size = 0; size < 135; size++) {
            byte[] data = data(size < 134 ? size : 70_000);
            CRC32 crc = new CRC32();
            crc.update(data);
            expect(data, Sha256.of(data) + HexFormat.of().toHexDigits((int) crc.getValue()));
        }
        check("local hash = load('format.hash') return hash.sha256(input) .. ('%08x'):format(hash.crc32(input))");
    }

    @Test
    void base64() throws IOException {
        for (int size : new int[] {0, 1, 2, 3, 4, 57, 6143, 6144, 6145, 20_000}) {
            byte[] data = data(size);
            expect(Base64.getMimeEncoder().encode(data), text(data));
            expect(Base64.getEncoder().withoutPadding().encode(data), text(data));
        }
        for (String bad : List.of("QQ==QQ==", "QUJD!", "QUJDR")) {
            expect(bad, orRefused(() -> Base64.getDecoder().decode(bad)));
        }
        check("return load('format.base64').decode(input)");
    }

    @Test
    void inflate() throws IOException {
        for (int round = 0; round < 40; round++) {
            byte[] data = data(round == 9 ? 330_000 : random.nextInt(round < 12 ? 40_000 : 600));
            Deflater deflater = new Deflater(round % 10, true);
            deflater.setStrategy(round % 3);
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (DeflaterOutputStream out = new DeflaterOutputStream(packed, deflater, true)) {
                out.write(data, 0, data.length / 3);
                out.flush();
                out.write(data, data.length / 3, data.length - data.length / 3);
            }
            deflater.end();
            expect(packed.toByteArray(), text(data));
            for (int copy = 0; round >= 12 && copy < 8; copy++) {
                byte[] broken = damaged(packed.toByteArray());
                expect(broken, inflated(broken));
            }
        }
        List<String> results = results("return (load('format.inflate').raw(input, 1))");
        for (int i = 0; i < results.size(); i++) {
            // zlib also refuses codes that merely have gaps. Whatever those decode to, the CRC catches it.
            if (expected.get(i).equals(REFUSED)) {
                assertThat(results.get(i)).as("input %d", i).doesNotContain("format.inflate");
            } else {
                assertThat(results.get(i)).as("input %d", i).isEqualTo(expected.get(i));
            }
        }
        assertThat(results).filteredOn(REFUSED::equals).hasSizeGreaterThan(50);
    }

    /** Opening the packs inflates some hundred kilobytes, and CC:Tweaked 1.100 has no {@code table.move}. */
    @Test
    void inflateWithoutTableMove() {
        assertThat(Lua.run(Lua.computer(Engines.diskWithGrin()), """
                                table.move, _G.grin = nil, nil
                                shell.run("/grin/bin/grin-startup.lua")
                                print(grin.search("basalt")[1].name)
                                """).output()).startsWith("basalt");
    }

    private static String inflated(byte[] packed) {
        Inflater inflater = new Inflater(true);
        inflater.setInput(packed);
        byte[] buffer = new byte[1 << 20];
        try {
            int length = inflater.inflate(buffer);
            return inflater.finished() ? new String(buffer, 0, length, ISO_8859_1) : REFUSED;
        } catch (DataFormatException e) {
            return REFUSED;
        } finally {
            inflater.end();
        }
    }

    private Map<String, byte[]> files() {
        Map<String, byte[]> files = new TreeMap<>(Map.of("top", data(5)));
        for (int i = 0; i < 3; i++) {
            files.put("folder/".repeat(random.nextInt(25)) + "file" + i, data(random.nextInt(1100)));
        }
        return files;
    }

    private static String listing(Map<String, byte[]> files) {
        return String.join(
                "",
                files.entrySet().stream()
                        .map(file -> file.getKey() + "=" + text(file.getValue()))
                        .sorted()
                        .toList());
    }

    private static byte[] zip(Map<String, byte[]> files, Zip64Mode mode, int method) throws IOException {
        SeekableInMemoryByteChannel channel = new SeekableInMemoryByteChannel();
        try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(channel)) {
            zip.setUseZip64(mode);
            zip.setMethod(method);
            zip.setComment("a comment");
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                zip.putArchiveEntry(new ZipArchiveEntry(file.getKey()));
                zip.write(file.getValue());
                zip.closeArchiveEntry();
            }
            zip.finish();
            return Arrays.copyOf(channel.array(), (int) channel.size());
        }
    }

    private static byte[] tar(Map<String, byte[]> files, int longNames) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            tar.setLongFileMode(longNames);
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                TarArchiveEntry entry = new TarArchiveEntry(file.getKey());
                entry.setSize(file.getValue().length);
                tar.putArchiveEntry(entry);
                tar.write(file.getValue());
                tar.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void zipAndTar() throws IOException {
        for (int round = 0; round < 4; round++) {
            Map<String, byte[]> files = files();
            for (byte[] archive : List.of(
                    Archives.zip(files),
                    Archives.tarGz(files),
                    zip(files, Zip64Mode.Always, ZipArchiveEntry.DEFLATED),
                    zip(files, Zip64Mode.Never, ZipArchiveEntry.STORED),
                    tar(files, TarArchiveOutputStream.LONGFILE_GNU),
                    tar(files, TarArchiveOutputStream.LONGFILE_POSIX))) {
                expect(archive, listing(files));
            }
        }
        check(LISTING);
    }

    @Test
    void aDamagedArchiveIsRefusedOrStillGivesItsFiles() throws IOException {
        for (int round = 0; round < 200; round++) {
            Map<String, byte[]> files = files();
            expect(damaged(round % 3 > 0 ? Archives.zip(files) : Archives.tarGz(files)), listing(files));
        }
        List<String> results = results(LISTING);
        for (int i = 0; i < results.size(); i++) {
            assertThat(List.of(REFUSED, expected.get(i)).contains(results.get(i)))
                    .as("input %d", i)
                    .isTrue();
        }
        assertThat(results).contains(REFUSED);
    }

    private JsonValue value(int depth) {
        int kind = random.nextInt(depth == 0 ? 2 : depth > 3 ? 3 : 5) + (depth == 0 ? 3 : 0);
        JsonArray array = new JsonArray();
        JsonObject object = new JsonObject();
        for (int i = kind < 3 ? 0 : random.nextInt(4); i > 0; i--) {
            JsonValue item = value(depth + 1);
            array.add(item);
            object.add("key " + (9 - i), item);
        }
        return switch (kind) {
            case 0 -> com.eclipsesource.json.Json.value(random.nextInt(2000) / 4.0 - 200);
            case 1 -> com.eclipsesource.json.Json.value(random.nextBoolean());
            case 2 ->
                com.eclipsesource.json.Json.value(pieces(8, "a", "\"", "\\", "\n", "\1", "u00e9", "é", "😀", "//"));
            case 3 -> array;
            default -> object;
        };
    }

    @Test
    void json() throws IOException {
        for (int round = 0; round < 150; round++) {
            JsonValue value = value(0);
            String written = value.toString(round % 2 == 0 ? WriterConfig.PRETTY_PRINT : WriterConfig.MINIMAL);
            expect(
                    round % 3 > 0 ? written : written.replace("é", "\\u00E9").replace("😀", "\\ud83d\\ude00"),
                    text(value.toString().getBytes(UTF_8)));
            String cut = written.substring(0, 1 + random.nextInt(written.length() - 1));
            expect(cut, orRefused(() -> com.eclipsesource.json.Json.parse(cut)));
        }
        check("local json = load('format.json') return json.encode(json.decode(input, 'it'))");
    }

    private String tag() {
        return pieces(6, "v", "0", "1", "2", "10", "007", ".", ".1", ".0", "-", "rc", "Beta", "+", "final", "x", "_");
    }

    @Test
    void theOrderOfVersions() throws IOException {
        for (int round = 0; round < 20; round++) {
            List<String> tags = new ArrayList<>();
            while (tags.size() < 40) {
                tags.add(tag());
            }
            List<String> sorted = tags.stream()
                    .map(Version::new)
                    .sorted((a, b) -> b.compareTo(a))
                    .map(Version::tag)
                    .toList();
            expect(String.join(" ", tags), String.join(" ", sorted));
        }
        check("""
                local lists, strings = load("util.lists"), load("util.strings")
                return table.concat(load("model.release_choice").tags(lists.map(strings.findAll(input, "%S+"), function(tag)
                    return { version = tag }
                end)), " ")
                """);
    }

    @Test
    void ranges() throws IOException {
        List<String> tags =
                List.of("0.0.1", "0.1", "0.1.2", "1", "v1.0.1", "1.1-rc", "1.1", "1.2", "2-rc", "2.0", "3", "rc");
        for (int round = 0; round < 400; round++) {
            String range = pieces(1, "", "", "^", "~", ">", ">= ", "<", "<=", "=", "v", "^^")
                    + pieces(1, "0", "1", "2")
                    + pieces(2, "", ".0", ".1", ".1", ".x", "-rc")
                    + pieces(1, "", "", "", " <2", ", >1", " || ^3", " ||");
            expect(range, orRefused(() -> {
                Range parsed = Range.parse(range);
                return String.join(
                        " ",
                        tags.stream()
                                .filter(tag -> parsed.allows(new Version(tag)))
                                .toList());
            }));
        }
        check("""
                local lists, strings, range = load("util.lists"), load("util.strings"), load("model.range")
                local spec = { range = range.parse(input) }
                return table.concat(lists.filter(strings.findAll("%s", "%%S+"), function(tag)
                    return range.allows(spec, tag)
                end), " ")
                """.formatted(String.join(" ", tags)));
    }

    @Test
    void specs() throws IOException {
        for (int round = 0; round < 400; round++) {
            String spec = pieces(
                            1, "", "", "", "github:", "https://github.com/", "github.com/", "./", "https://h.example/")
                    + pieces(1, "Ann/app", "ann/app.git", "ann/..", "app", "github.ann.app", "gist:ab", "ann/a b")
                    + pieces(
                            1,
                            "",
                            "/",
                            "/v1",
                            "@^1",
                            "@latest",
                            "#main",
                            "#main:a/b.lua",
                            "#",
                            "/tree/dev",
                            "/releases");
            expect(spec, orRefused(() -> Spec.parse(spec)));
        }
        check("return load('model.specs').parse(input).text");
    }

    @Test
    void globs() throws IOException {
        for (int round = 0; round < 500; round++) {
            String glob = pieces(4, "a", "b", "*", "**", "?", "/", "/", ".", "-", "%");
            String path = pieces(2, "a", "b", "a.", "-", "%") + pieces(3, "/a", "/b", "/ab", "b");
            expect(glob + " " + path, String.valueOf(new Glob(glob).matches(path)));
        }
        check("return tostring(load('model.glob').any({ input:match('%S+') })(input:match(' (.*)')))");
    }
}
