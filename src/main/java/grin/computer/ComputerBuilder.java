package grin.computer;

import grin.disk.Disk;
import grin.disk.Quota;
import grin.model.GrinException;
import grin.net.AddressPolicy;
import grin.net.Wire;
import grin.vm.Vm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Configures and builds a {@link Computer}. By default a computer has the game's disk capacity and screen size, Grin's
 * own ROM, no peripherals and no HTTP.
 */
@API(status = API.Status.STABLE)
public final class ComputerBuilder {
    final Disk disk;
    final Map<String, Disk> mounts = new LinkedHashMap<>();
    final Map<String, Disk> sceneMounts = new LinkedHashMap<>();
    final List<Consumer<Computer>> buildHooks = new ArrayList<>();
    final List<Disk> romOverlays = new ArrayList<>();
    final Map<String, String> settings = new LinkedHashMap<>();
    final List<BiConsumer<Computer, Vm>> bootHooks = new ArrayList<>();
    long quota = Quota.DEFAULT;
    Rom rom = Rom.builtIn();
    ComputerKind kind = ComputerKind.ADVANCED;
    int id;
    boolean fast;

    /** The screen's width and height, which are 0 where the kind of computer decides. */
    int width;

    int height;
    Duration yieldLimit = Duration.ofSeconds(7);
    Duration yieldGrace = Duration.ofMillis(1500);
    Function<String, @Nullable Route> routes = url -> null;

    @Nullable
    Supplier<Wire> wireFactory;

    @Nullable
    Duration timeout;

    ComputerBuilder(Disk disk) {
        this.disk = disk;
    }

    /** Sets the root disk's capacity in bytes. {@link Quota#NONE} removes the limit. */
    public ComputerBuilder quota(long bytes) {
        quota = bytes;
        return this;
    }

    public ComputerBuilder rom(Rom system) {
        rom = system;
        return this;
    }

    /** Merges files into {@code /rom}, as a datapack does. Later overlays win. */
    public ComputerBuilder romOverlay(Disk files) {
        romOverlays.add(files);
        return this;
    }

    /** Mounts a disk read-only at any path but the root. Missing parents appear as folders. */
    public ComputerBuilder mount(String path, Disk files) {
        mounts.put(path, files);
        return this;
    }

    /** Like {@link #mount}, but the other computers of this one's scene get the mount too. */
    @API(status = API.Status.INTERNAL)
    public ComputerBuilder mountInScene(String path, Disk files) {
        sceneMounts.put(path, files);
        return mount(path, files);
    }

    /** Sets what {@code os.getComputerID} answers. The default is 0. */
    public ComputerBuilder id(int computerId) {
        id = computerId;
        return this;
    }

    @API(status = API.Status.INTERNAL)
    public ComputerBuilder kind(ComputerKind computerKind) {
        kind = computerKind;
        return this;
    }

    /**
     * Makes the clock jump to the next timer whenever the computer waits, unless a request is under way. The date and
     * the random numbers then start from fixed values, so that a run repeats exactly.
     */
    public ComputerBuilder fast() {
        fast = true;
        return this;
    }

    /** Adds a callback that gets each computer as it is built, and may attach peripherals to it. */
    public ComputerBuilder onBuild(Consumer<Computer> hook) {
        buildHooks.add(hook);
        return this;
    }

    /** Sets a setting's default, as a server's configuration does. The computer's own settings file overrides it. */
    public ComputerBuilder setting(String name, String value) {
        if (name.contains(",") || name.contains("=") || value.contains(",")) {
            throw new GrinException(
                    GrinException.Kind.INVALID_INPUT,
                    "the default setting " + name + " cannot hold a comma, nor its name an equals sign.");
        }
        settings.put(name, value);
        return this;
    }

    public ComputerBuilder size(int columns, int rows) {
        Computer.checkSize(columns, rows);
        width = columns;
        height = rows;
        return this;
    }

    /**
     * Enables the {@code http} API for the addresses that the policy allows.
     *
     * @param environment the environment variables, of which only the proxy settings are read
     */
    public ComputerBuilder http(AddressPolicy policy, Map<String, String> environment) {
        wireFactory = () -> new Wire(policy, environment);
        return this;
    }

    /**
     * Sets a function that can redirect or answer HTTP requests. It is called on a worker thread with each URL that a
     * program requests, and returns null to let the request go ahead unchanged.
     */
    public ComputerBuilder route(Function<String, @Nullable Route> router) {
        routes = router;
        return this;
    }

    /** Tells a watcher each URL that a program requests or opens as a websocket. Call it after {@link #route}. */
    public ComputerBuilder watchRequests(Consumer<String> watcher) {
        Function<String, @Nullable Route> router = routes;
        return route(url -> {
            watcher.accept(url);
            return router.apply(url);
        });
    }

    /** Adds a callback that runs at each boot, after the native APIs are installed and before the BIOS starts. */
    public ComputerBuilder onBoot(BiConsumer<Computer, Vm> hook) {
        bootHooks.add(hook);
        return this;
    }

    /** After {@code limit} without a yield a program gets an error, and after {@code grace} more the computer stops. */
    public ComputerBuilder watchdog(Duration limit, Duration grace) {
        yieldLimit = limit;
        yieldGrace = grace;
        return this;
    }

    /** Limits how long each job may take, counted from its first boot. By default there is no limit. */
    public ComputerBuilder timeout(Duration limit) {
        timeout = limit;
        return this;
    }

    /** Builds a computer that is switched off. Later changes to this builder do not affect it. */
    public Computer build() {
        Computer computer = new Computer(copy(), null);
        try {
            for (Consumer<Computer> hook : buildHooks) {
                hook.accept(computer);
            }
        } catch (RuntimeException e) {
            computer.close();
            throw e;
        }
        return computer;
    }

    ComputerBuilder copy() {
        ComputerBuilder copy =
                new ComputerBuilder(disk).quota(quota).rom(rom).kind(kind).id(id);
        copy.width = width;
        copy.height = height;
        copy.fast = fast;
        copy.sceneMounts.putAll(sceneMounts);
        copy.buildHooks.addAll(buildHooks);
        copy.watchdog(yieldLimit, yieldGrace).route(routes);
        copy.mounts.putAll(mounts);
        copy.romOverlays.addAll(romOverlays);
        copy.settings.putAll(settings);
        copy.bootHooks.addAll(bootHooks);
        copy.wireFactory = wireFactory;
        copy.timeout = timeout;
        return copy;
    }
}
