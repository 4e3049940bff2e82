package grin.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.Disk;
import grin.disk.GamePath;
import java.io.IOException;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The steps that turn staged files into the installed set. They use only what the game's file system has, which cannot
 * replace a file in one step, and playing them again from the top is harmless. docs/formats.md has the format.
 */
@API(status = API.Status.INTERNAL)
public final class Journal {
    static final String FORWARD = "journal";
    static final String ROLLBACK = "rollback";

    private final StringBuilder text = new StringBuilder();

    void put(String from, String to) {
        text.append("put\t").append(from).append('\t').append(to).append('\n');
    }

    void keep(String from, String to) {
        text.append("keep\t").append(from).append('\t').append(to).append('\n');
    }

    void delete(String path) {
        text.append("delete\t").append(path).append('\n');
    }

    /** Puts the journal in place whole, or not at all. */
    void write(Disk disk, Layout layout, String name) throws IOException {
        String file = layout.change() + "/" + name;
        disk.write(file + ".new", text.toString().getBytes(ISO_8859_1));
        disk.move(file + ".new", file);
    }

    /** Whether a change is under way, or was cut short. */
    public static boolean isPending(Disk disk, Layout layout) throws IOException {
        return disk.exists(layout.change());
    }

    /** Finishes or abandons the pending change, if there is one. The caller holds the disk's turn. */
    public static void recover(Disk disk, Layout layout) throws IOException {
        if (isPending(disk, layout)) {
            play(disk, layout, FORWARD);
            play(disk, layout, ROLLBACK);
            disk.delete(layout.change());
        }
    }

    static void play(Disk disk, Layout layout, String name) throws IOException {
        String file = layout.change() + "/" + name;
        if (!disk.isFile(file)) {
            return;
        }
        String steps = new String(disk.read(file), ISO_8859_1);
        for (String line :
                steps.substring(0, steps.lastIndexOf('\n') + 1).lines().toList()) {
            List<String> step = List.of(line.split("\t", -1));
            if (arePaths(step.subList(1, step.size()))) {
                play(disk, step);
            }
        }
        disk.delete(file);
    }

    /** Any program on the computer can write a journal, so its paths are held to the disk. */
    private static boolean arePaths(List<String> fields) {
        for (String field : fields) {
            if (field.isEmpty() || GamePath.escapes(field) || !field.equals(GamePath.clean(field))) {
                return false;
            }
        }
        return true;
    }

    private static void play(Disk disk, List<String> step) throws IOException {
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
