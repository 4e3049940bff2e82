package grin.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.Disk;
import grin.disk.GamePath;
import java.io.IOException;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A write-ahead log of the steps that move a change's staged files into place, so that an interrupted change can be
 * finished later. The steps use only operations that the game's file system has, and replaying them from the start is
 * always safe. docs/reference/formats.md describes the file.
 */
@API(status = API.Status.INTERNAL)
public final class Journal {
    static final String FORWARD = "journal";
    static final String ROLLBACK = "rollback";

    private final StringBuilder text = new StringBuilder();

    /** Adds a step that moves a path over whatever is at the target. */
    void put(String from, String to) {
        text.append("put\t").append(from).append('\t').append(to).append('\n');
    }

    /** Adds a step that moves a path unless the target already exists. */
    void keep(String from, String to) {
        text.append("keep\t").append(from).append('\t').append(to).append('\n');
    }

    void delete(String path) {
        text.append("delete\t").append(path).append('\n');
    }

    /** Writes the journal under a temporary name and renames it, so that it is either complete or absent. */
    void write(Disk disk, Layout layout, String name) throws IOException {
        String file = layout.change() + "/" + name;
        disk.write(file + ".new", text.toString().getBytes(ISO_8859_1));
        disk.move(file + ".new", file);
    }

    /** Whether a change is under way, or was cut short. */
    public static boolean isPending(Disk disk, Layout layout) throws IOException {
        return disk.exists(layout.change());
    }

    /** Finishes or abandons an interrupted change, if there is one. The caller must hold the folder lock. */
    public static void recover(Disk disk, Layout layout) throws IOException {
        if (isPending(disk, layout)) {
            replay(disk, layout, FORWARD);
            replay(disk, layout, ROLLBACK);
            disk.delete(layout.change());
        }
    }

    static void replay(Disk disk, Layout layout, String name) throws IOException {
        String file = layout.change() + "/" + name;
        if (!disk.isFile(file)) {
            return;
        }
        String steps = new String(disk.read(file), ISO_8859_1);
        for (String line :
                steps.substring(0, steps.lastIndexOf('\n') + 1).lines().toList()) {
            List<String> step = List.of(line.split("\t", -1));
            if (areSafePaths(step.subList(1, step.size()))) {
                replay(disk, step);
            }
        }
        disk.delete(file);
    }

    /** Whether every path is clean and inside the disk. This is checked because any program can write a journal. */
    private static boolean areSafePaths(List<String> fields) {
        for (String field : fields) {
            if (field.isEmpty() || GamePath.escapes(field) || !field.equals(GamePath.clean(field))) {
                return false;
            }
        }
        return true;
    }

    private static void replay(Disk disk, List<String> step) throws IOException {
        String verb = step.get(0);
        if (step.size() == 2 && verb.equals("delete")) {
            disk.delete(step.get(1));
        } else if (step.size() == 3 && disk.exists(step.get(1))) {
            if (verb.equals("put")) {
                disk.delete(step.get(2));
                disk.move(step.get(1), step.get(2));
            } else if (verb.equals("keep") && !disk.exists(step.get(2))) {
                disk.move(step.get(1), step.get(2));
            }
        }
    }
}
