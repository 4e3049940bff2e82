package grin.store;

import grin.disk.Quota;
import grin.model.GrinException;
import grin.model.PackageId;
import grin.model.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/**
 * Builds the error for a change that does not fit on the disk. It names the largest incoming package and its largest
 * parts, so that the user can see what to leave out.
 */
final class OutOfSpaceMessage {
    private static final int FOLDERS_SHOWN = 8;

    private OutOfSpaceMessage() {}

    static GrinException explain(long needed, long free, Map<PackageId, Incoming> incoming) {
        StringBuilder message = new StringBuilder("Not enough space: this needs " + Text.count(needed, "byte")
                + ", and the disk has " + Text.count(free, "byte") + " free. Nothing was changed.\n");
        incoming.entrySet().stream()
                .max(Comparator.comparing(entry -> cost(entry.getValue())))
                .ifPresent(largest -> {
                    message.append(largest.getKey().name() + " takes " + Text.count(cost(largest.getValue()), "byte")
                            + ". Its largest parts:\n");
                    appendLargestParts(largest.getValue(), message);
                });
        return new GrinException(
                GrinException.Kind.NO_SPACE,
                message + "Take only what you need with --include 'FOLDER/**', remove something,"
                        + " or give the disk's real size with --quota.");
    }

    private static long cost(Incoming files) {
        return FileSizes.folderCost(FileSizes.of(files.tree()));
    }

    private static void appendLargestParts(Incoming files, StringBuilder message) {
        Map<String, Long> parts = new HashMap<>();
        FileSizes.of(files.tree())
                .forEach((path, size) -> parts.merge(
                        path.contains("/") ? path.substring(0, path.indexOf('/') + 1) : path,
                        Quota.cost(size),
                        Long::sum));
        parts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .limit(FOLDERS_SHOWN)
                .forEach(part -> message.append(
                        "  " + Text.fromBytes(part.getKey()) + "  " + Text.count(part.getValue(), "byte") + "\n"));
    }
}
