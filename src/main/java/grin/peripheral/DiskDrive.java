package grin.peripheral;

import grin.computer.Attachment;
import grin.computer.Computer;
import grin.disk.Disk;
import grin.disk.Quota;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A disk drive, which starts empty. Each computer that has it mounts its floppy at the first free one of {@code /disk},
 * {@code /disk2} and so on. A floppy holds 125,000 bytes, or any amount on a computer whose own disk has no limit.
 */
@API(status = API.Status.STABLE)
public final class DiskDrive extends AbstractPeripheral {
    private static final long FLOPPY_CAPACITY = 125_000;

    private final Map<Attachment, String> mountPaths = new HashMap<>();
    private @Nullable Disk floppy;
    private int floppyId;
    private @Nullable String label;

    public DiskDrive() {
        super(List.of("drive"));
        table.define("isDiskPresent", (caller, args) -> floppy != null)
                .define("hasData", (caller, args) -> floppy != null)
                .define("getMountPath", (caller, args) -> mountPaths.get(caller))
                .define("getDiskID", (caller, args) -> floppy == null ? null : floppyId)
                .define("getDiskLabel", (caller, args) -> label)
                .action("setDiskLabel", (caller, args) -> setLabel(args.has(1) ? args.string(1) : null))
                .action("ejectDisk", (caller, args) -> eject())
                // Only floppies fit this drive, and a floppy has no audio.
                .define("hasAudio", (caller, args) -> false)
                .define("getAudioTitle", (caller, args) -> floppy == null ? false : null)
                .action("playAudio", (caller, args) -> {})
                .action("stopAudio", (caller, args) -> {});
    }

    /** Inserts a floppy in place of any that is there, and queues the {@code disk} event. */
    public synchronized void insert(Disk files, int id) {
        eject();
        floppy = files;
        floppyId = id;
        attachments.forEach(this::mount);
        announce("disk");
    }

    /** Takes the floppy out, if there is one, and queues the {@code disk_eject} event. */
    public synchronized void eject() {
        if (floppy != null) {
            attachments.forEach(this::unmount);
            floppy = null;
            label = null;
            announce("disk_eject");
        }
    }

    @Override
    public synchronized void attach(Attachment computer) {
        super.attach(computer);
        mount(computer);
    }

    @Override
    public synchronized void detach(Attachment computer) {
        unmount(computer);
        super.detach(computer);
    }

    private void setLabel(@Nullable String text) {
        label = floppy == null || text == null ? null : Computer.asLabel(text);
    }

    private void mount(Attachment attachment) {
        if (floppy != null) {
            Computer computer = attachment.computer();
            long capacity = computer.quota() == Quota.NONE ? Quota.NONE : FLOPPY_CAPACITY;
            mountPaths.put(attachment, computer.files().mountFloppy(attachment.name(), floppy, capacity));
        }
    }

    private void unmount(Attachment attachment) {
        String path = mountPaths.remove(attachment);
        if (path != null) {
            attachment.computer().files().unmount(path);
        }
    }
}
