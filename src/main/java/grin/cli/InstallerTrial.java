package grin.cli;

import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Options;
import grin.model.Text;
import grin.store.Layout;
import grin.store.PlacedRecord;
import java.io.IOException;
import java.util.TreeSet;

/**
 * Runs a line on a computer that is thrown away afterwards, and lists what the installer did to its disk. The list is
 * printed even if the installer fails, since a failure is when a look matters most.
 *
 * @param wrote how the line about a new file or folder starts
 */
record InstallerTrial(Subcommand command, String wrote, String replaced, String deleted) {
    /** Returns the exit code. */
    int run(Grin grin, InstallerLine line, Options options) throws IOException {
        int exitCode = 0;
        try {
            grin.runInstaller(line, options);
        } catch (GrinException e) {
            if (e.kind() != GrinException.Kind.SCRIPT) {
                throw e;
            }
            // The last line of the message is advice about a computer that is kept.
            command.reporter().error(e.getMessage().replaceFirst("\n[^\n]*$", ""));
            exitCode = Main.FAILED;
        }
        PlacedRecord record = new PlacedRecord();
        for (InstalledPackage installed : grin.list()) {
            if (installed.source().equals(line.toSpec())) {
                record = PlacedRecord.read(grin.disk(), Layout.DEFAULT, installed.id());
            }
        }
        list(record, grin);
        return exitCode;
    }

    private void list(PlacedRecord record, Grin grin) throws IOException {
        TreeSet<String> paths = new TreeSet<>(record.files.keySet());
        paths.addAll(record.folders);
        paths.addAll(record.displaced.values());
        for (String path : paths) {
            String shown = " /" + Text.oneLine(Text.fromBytes(path));
            if (record.files.containsKey(path)) {
                long size = grin.disk().isFile(path) ? grin.disk().read(path).length : 0;
                command.print((record.displaced.containsValue(path) ? replaced : wrote) + shown + " ("
                        + Text.count(size, "byte") + ")");
            } else if (record.displaced.containsValue(path)) {
                command.print(deleted + shown);
            } else if (grin.disk().isFolder(path) && grin.disk().list(path).isEmpty()) {
                command.print(wrote + shown + "/");
            }
        }
        if (paths.isEmpty()) {
            command.print(wrote + " nothing.");
        }
    }
}
