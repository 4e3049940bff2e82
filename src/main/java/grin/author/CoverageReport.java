package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Text;
import grin.vm.LineCoverage;
import grin.vm.Vm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.apiguardian.api.API;

/**
 * Measures which lines of a project run during its tests, and reports that as a table and as LCOV. Every Lua file counts,
 * also one that no test loads. Specs, the folders of tests, the output folder and what Git ignores do not.
 */
@API(status = API.Status.INTERNAL)
public final class CoverageReport {
    private static final Set<String> TEST_FOLDERS = Set.of("spec", "specs", "test", "tests");
    private static final long MAX_FILE_BYTES = 4 << 20;
    private static final int MAX_RANGES = 8;

    private final LineCoverage coverage = new LineCoverage();
    private final Workspace workspace;

    /** Reads the project's files as they are now. */
    public CoverageReport(Workspace workspace) throws IOException {
        this.workspace = workspace;
        LocalFileFilter local = new LocalFileFilter(workspace);
        include(new WorkspaceDisk(local), local, "");
    }

    private void include(Disk sources, LocalFileFilter local, String folder) throws IOException {
        for (String name : sources.list(folder)) {
            String path = GamePath.child(folder, name);
            Disk.Stat stat = sources.stat(path);
            if (stat == null) {
                continue;
            }
            if (!stat.folder()) {
                boolean mayBeCode = name.endsWith(".lua") ? !name.endsWith("_spec.lua") : !name.contains(".");
                if (mayBeCode && stat.size() <= MAX_FILE_BYTES && !local.isIgnored("", path)) {
                    coverage.include(path, sources.read(path));
                }
            } else if (!TEST_FOLDERS.contains(name)
                    && !workspace.folder().resolve(path).equals(workspace.outputFolder())) {
                include(sources, local, path);
            }
        }
    }

    /** Counts what runs on a computer that is booting. */
    public void measure(Vm vm) {
        vm.measure(coverage);
    }

    /** Returns a heading, a row for each file, and the total. */
    public List<List<String>> table() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("File", "Lines", "Share", "Not run")));
        long allRun = 0;
        long allLines = 0;
        for (Map.Entry<String, SortedMap<Integer, Long>> file : files().entrySet()) {
            SortedMap<Integer, Long> lines = file.getValue();
            long run = countRun(lines);
            rows.add(List.of(file.getKey(), run + "/" + lines.size(), share(run, lines.size()), missedRanges(lines)));
            allRun += run;
            allLines += lines.size();
        }
        rows.add(List.of("Total", allRun + "/" + allLines, share(allRun, allLines), ""));
        return rows;
    }

    /** Writes an LCOV tracefile, whose paths are relative to the project's folder. */
    public void writeLcov(Path target) throws IOException {
        StringBuilder lcov = new StringBuilder();
        files().forEach((path, lines) -> {
            lcov.append("SF:" + path + "\n");
            lines.forEach((line, hits) -> lcov.append("DA:" + line + "," + hits + "\n"));
            lcov.append("LF:" + lines.size() + "\nLH:" + countRun(lines) + "\nend_of_record\n");
        });
        OutputFiles.write(target, lcov.toString().getBytes(UTF_8));
    }

    private SortedMap<String, SortedMap<Integer, Long>> files() {
        SortedMap<String, SortedMap<Integer, Long>> files = coverage.hits();
        files.values().removeIf(Map::isEmpty);
        return files;
    }

    private static long countRun(Map<Integer, Long> lines) {
        return lines.values().stream().filter(hits -> hits > 0).count();
    }

    /** Rounds down, so that only a file whose every line ran shows 100%. */
    private static String share(long run, long lines) {
        return lines == 0 ? "-" : String.format(Locale.ROOT, "%.1f%%", Math.floorDiv(run * 1000, lines) / 10.0);
    }

    private static String missedRanges(SortedMap<Integer, Long> lines) {
        List<String> ranges = new ArrayList<>();
        int start = 0;
        for (Map.Entry<Integer, Long> line : lines.entrySet()) {
            if (line.getValue() > 0) {
                start = 0;
            } else if (start == 0) {
                start = line.getKey();
                ranges.add(String.valueOf(start));
            } else {
                ranges.set(ranges.size() - 1, start + "-" + line.getKey());
            }
        }
        return Text.joinAtMost(ranges, MAX_RANGES);
    }
}
