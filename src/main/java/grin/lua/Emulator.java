package grin.lua;

import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.computer.Outcome;
import grin.computer.Pipes;
import grin.computer.Route;
import grin.core.Failures;
import grin.core.Grin;
import grin.core.Hook;
import grin.core.InstalledPackage;
import grin.core.Setting;
import grin.disk.Disk;
import grin.disk.Quota;
import grin.disk.ResourceDisk;
import grin.disk.SubDisk;
import grin.model.GrinException;
import grin.net.AddressPolicy;
import grin.store.Layout;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Sets up emulated computers on the disk of a {@link Grin}, with its quota and network rules. A computer is either
 * stock, as in the game, or has Grin built in and backed by the Java core. This class also runs packages' hooks.
 */
@API(status = API.Status.STABLE)
public final class Emulator {
    /** Maps the Pastebin codes that old installer scripts download to the current installer that is served instead. */
    private static final Map<String, String> OLD_PASTES =
            Map.of(GrinTable.PASTEBIN_CODE, "grin.lua", "HGAmBJiN", "grin-get.lua");

    private Emulator() {}

    /** Builds a computer as the game has it, with no Java core and only the Grin that is on its disk. */
    public static ComputerBuilder stock(Grin grin) {
        grin.rememberLock();
        return connected(grin);
    }

    /** A computer on Grin's disk, with the network that Grin's settings allow. */
    private static ComputerBuilder connected(Grin grin) {
        ComputerBuilder builder = Computer.builder(grin.disk()).quota(grin.quota());
        if (grin.isOffline()) {
            return builder;
        }
        List<String> hosts = new ArrayList<>(grin.allowedHosts());
        for (Setting base : List.of(Setting.GITHUB_API, Setting.GITHUB_WEB, Setting.PASTEBIN, Setting.PINESTORE)) {
            String address = grin.config().text(base);
            if (!address.equals(base.usual)) {
                hosts.add(hostAndPort(address, base));
            }
            if (!address.equals(base.usual) && base != Setting.PASTEBIN) {
                builder.setting("grin." + base.key.replace('.', '_'), address);
            }
        }
        return builder.http(
                        AddressPolicy.PUBLIC_ONLY.allowing(hosts), grin.config().environment())
                .route(url -> route(url, grin.config().text(Setting.PASTEBIN)));
    }

    /**
     * Builds a computer whose {@code grin} table is backed by the Java core. Grin's programs are mounted, so the disk
     * need not have them.
     */
    public static ComputerBuilder withGrin(Grin grin) {
        // The grin table remembers the lock when it is made, which is before any program runs.
        ComputerBuilder builder = connected(grin).romOverlay(new ResourceDisk("grin/built-in"));
        for (String folder : List.of("grin/bin", "grin/lib", "grin/help", RuntimeFiles.BUILT_IN)) {
            builder.mount(folder, new SubDisk(RuntimeFiles.IMAGE, folder));
        }
        Map<String, Disk> links = grin.liveLinks();
        links.forEach((folder, files) -> builder.mount(folder, new SubDisk(files, folder)));
        Grin live = grin.toBuilder().showing(links).build();
        return builder.onBoot((computer, vm) -> GrinTable.install(vm.globals(), live, host(computer)));
    }

    /** Keeps packages' startups from running, as {@link Job#withoutStartup} does the computer's own. */
    public static ComputerBuilder withoutStartups(ComputerBuilder builder) {
        return builder.setting("grin.startup", "false");
    }

    /** Runs a hook on a computer of its own, over the same disk. What it prints becomes notes. */
    public static void runHook(Hook hook, Grin grin) {
        String name = hook.owner().name() + ": ";
        StringWriter errors = new StringWriter();
        Outcome outcome;
        try (PrintWriter output = LineWriter.to(line -> grin.listener().note(name + line));
                Computer computer = withoutStartups(withGrin(grin))
                        .quota(quotaDuringChange(grin))
                        .timeout(Sandbox.WORK_TIMEOUT)
                        .build()) {
            outcome = computer.run(
                    Job.program("/" + hook.script(), hook.arguments()).withoutStartup(),
                    new Pipes(InputStream.nullInputStream(), output, new PrintWriter(errors)));
        }
        if (!outcome.succeeded()) {
            String reason = (errors + stopReason(outcome, "")).strip();
            throw new GrinException(GrinException.Kind.SCRIPT, reason.isEmpty() ? "it gave no reason." : reason);
        }
        errors.toString().lines().forEach(line -> grin.listener().warning(name + line));
    }

    /** Runs a package's installer on a computer that has no keyboard. What it prints becomes notes. */
    public static void runInstaller(InstalledPackage installer, Grin grin) {
        StringWriter errors = new StringWriter();
        Outcome outcome;
        try (PrintWriter output = LineWriter.to(grin.listener()::note);
                Computer computer = forInstaller(withGrin(grin)).build()) {
            outcome = computer.run(
                    installerJob(installer), new Pipes(InputStream.nullInputStream(), output, new PrintWriter(errors)));
        }
        if (!outcome.succeeded()) {
            throw new GrinException(GrinException.Kind.SCRIPT, (errors + stopReason(outcome, "")).strip());
        }
        errors.toString().lines().forEach(grin.listener()::warning);
    }

    /** Prepares a computer for an {@link #installerJob}, for a host that gives the installer a screen or a keyboard. */
    public static ComputerBuilder forInstaller(ComputerBuilder builder) {
        return withoutStartups(builder).romOverlay(new ResourceDisk("grin/installer-host"));
    }

    /** The job that runs a package's installer, and records what it does. */
    public static Job installerJob(InstalledPackage installer) {
        return Job.program("/rom/run-installer.lua", List.of(installer.id().toString()))
                .withoutStartup();
    }

    /** Explains why a computer without a keyboard stopped, or returns {@code otherwise} if the outcome does not say. */
    static String stopReason(Outcome outcome, String otherwise) {
        return outcome.kind() == Outcome.Kind.OUT_OF_INPUT
                ? "it waits for input, and there is no keyboard where it runs."
                : outcome.message().isEmpty() ? otherwise : outcome.message();
    }

    /**
     * Returns the quota for a hook. The files that a change replaces stay on the disk while its hooks run, so the quota
     * is raised by their size.
     */
    private static long quotaDuringChange(Grin grin) {
        try {
            return grin.quota() == Quota.NONE
                    ? Quota.NONE
                    : grin.quota() + Quota.usage(grin.disk(), Layout.DEFAULT.change());
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    static Host host(Computer computer) {
        return new Host() {
            @Override
            public void inBackground(Runnable work) {
                computer.inBackground(work);
            }

            @Override
            public void queueEvent(String name) {
                computer.queueEvent(name);
            }

            @Override
            public void diskChanged() {
                computer.files().recount();
            }
        };
    }

    private static String hostAndPort(String address, Setting setting) {
        try {
            URI uri = URI.create(address);
            if (uri.getHost() != null) {
                int defaultPort = "http".equals(uri.getScheme()) ? 80 : 443;
                return uri.getHost() + ":" + (uri.getPort() < 0 ? defaultPort : uri.getPort());
            }
        } catch (IllegalArgumentException notAnAddress) {
            // Reported below, with addresses that lack a host.
        }
        throw GrinException.invalid(setting.variable + " or the setting " + setting.key
                + " must be an address like https://host, not \"" + address + "\".");
    }

    private static @Nullable Route route(String url, String pastebin) {
        Matcher paste = Pattern.compile("https?://pastebin\\.com(/(?:raw/|raw\\.php\\?i=)(\\w+).*|/.*)")
                .matcher(url);
        if (!paste.matches()) {
            return null;
        }
        String installer = paste.group(2) == null ? null : OLD_PASTES.get(paste.group(2));
        try {
            return installer != null
                    ? Route.answer(new ResourceDisk("grin/installers").read(installer))
                    : Route.to(pastebin.replaceFirst("/+$", "") + paste.group(1));
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
