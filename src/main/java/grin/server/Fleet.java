package grin.server;

import grin.core.Failures;
import grin.core.Grin;
import grin.core.Setup;
import grin.disk.FolderDisk;
import grin.disk.MemoryDisk;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.resolve.Parallel;
import grin.source.Sources;
import grin.store.Journal;
import grin.store.Layout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Runs one operation on many computers of a world, several at a time. The computers share look-ups and downloads. Each
 * has its own transaction, and one that fails does not stop the others.
 */
@API(status = API.Status.STABLE)
public final class Fleet {
    private static final String RUNNING_WARNING =
            "This world is running. A computer that is on keeps its old programs until it reboots. The game counts its"
                    + " free space again only when its chunk is loaded anew or the world is restarted. One that boots or"
                    + " runs grin-get just now can spoil its own change, which grin verify --repair mends.";

    /** The outcome on one computer. It has either a result or a failure. */
    public record Outcome<T>(
            int id, @Nullable T result, @Nullable GrinException failure, List<String> warnings) {}

    private final World world;
    private final List<Integer> ids;
    private final UnaryOperator<Setup> configure;
    private final Listener listener;
    private final boolean running;
    private final Set<String> noted = ConcurrentHashMap.newKeySet();

    /**
     * Chooses computers. An id that the world has not given out is an error.
     *
     * @param configure applied to each computer's set-up; this is where the world's {@link World#quota} goes
     * @param listener hears of downloads, and each note once. A computer's warnings are in its outcome
     */
    public Fleet(World world, Collection<Integer> ids, UnaryOperator<Setup> configure, Listener listener) {
        world.checkKnown(ids);
        this.world = world;
        this.ids = List.copyOf(new TreeSet<>(ids));
        this.configure = configure;
        this.listener = listener;
        this.running = world.isRunning();
    }

    public int size() {
        return ids.size();
    }

    /**
     * Runs an action that writes. It is like {@link #query}, but first refuses a read-only save and warns about a
     * running one.
     */
    public <T> void change(Function<Grin, T> action, Consumer<Outcome<T>> receiver) {
        try {
            world.checkWritable(ids);
            String owner = world.otherOwner();
            if (owner != null) {
                listener.warning("This world belongs to the user " + owner + ", who may be unable to change the files"
                        + " that you add. Run Grin as " + owner + ", or hand them over afterwards with chown.");
            }
        } catch (IOException e) {
            throw Failures.of(e);
        }
        if (running) {
            listener.warning(RUNNING_WARNING);
        }
        query(action, receiver);
    }

    /**
     * Runs an action on each computer, several at a time, without checking that the save can be written. The receiver
     * gets one outcome at a time, in no set order.
     */
    public <T> void query(Function<Grin, T> action, Consumer<Outcome<T>> receiver) {
        Setup common = configure.apply(Grin.builder(new MemoryDisk())).listener(listener);
        Lock rom = Datapack.inWorld(world.folder(), listener);
        Object receiverLock = new Object();
        try (Sources sources = common.openSources()) {
            Consumer<Integer> visit = id -> {
                Outcome<T> outcome = visit(id, sources, rom, action);
                synchronized (receiverLock) {
                    receiver.accept(outcome);
                }
            };
            // The first computer runs alone: it does the downloads, and writes shared files such as a project's lock.
            int alone = Math.min(1, ids.size());
            ids.subList(0, alone).forEach(visit);
            Parallel.onEachProcessor(ids.subList(alone, ids.size()), visit);
        }
    }

    /** The earlier name of {@link #query}, which it calls. */
    public <T> void ask(Function<Grin, T> action, Consumer<Outcome<T>> receiver) {
        query(action, receiver);
    }

    private <T> Outcome<T> visit(int id, Sources sources, Lock rom, Function<Grin, T> action) {
        List<String> warnings = Collections.synchronizedList(new ArrayList<>());
        try {
            if (running && Journal.isPending(new FolderDisk(world.computer(id)), Layout.DEFAULT)) {
                throw new GrinException(
                        GrinException.Kind.CONFLICT,
                        "A change is under way in the game, or was cut short. Try again, or reboot the computer.");
            }
            Grin grin = configure
                    .apply(Grin.builder(world.computer(id)))
                    .sources(sources)
                    .inRom(rom)
                    .listener(warningCollector(warnings))
                    .build();
            return new Outcome<>(id, action.apply(grin), null, warnings);
        } catch (IOException e) {
            return new Outcome<>(id, null, Failures.of(e), warnings);
        } catch (GrinException e) {
            return new Outcome<>(id, null, e, warnings);
        }
    }

    private Listener warningCollector(List<String> warnings) {
        return new Listener() {
            @Override
            public void note(String text) {
                if (noted.add(text)) {
                    listener.note(text);
                }
            }

            @Override
            public void warning(String text) {
                warnings.add(text);
            }
        };
    }
}
