package grin.core;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.InstallerLine;
import grin.model.Limits;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.PackageName;
import grin.model.Spec;
import grin.source.InstallReport;
import grin.source.Rednet;
import grin.source.Scripts;
import grin.source.Sources;
import grin.store.Layout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The builder of a {@link Grin}; get one from {@link Grin#builder}. Every setting has a default, and changing the
 * builder afterwards does not affect a Grin that it has built.
 */
@API(status = API.Status.STABLE)
public final class Setup {
    static final Spec DISK_ROOT = Spec.of(Spec.Kind.PATH, "/");

    final Disk disk;
    final @Nullable Path folder;
    Layout layout = Layout.DEFAULT;
    Listener listener = Listener.SILENT;
    Hook.@Nullable Runner hooks;

    @Nullable
    InstallerRunner installerRunner;

    Predicate<InstallerLine> installerConsent = line -> false;
    boolean allowsEveryInstaller;
    Lock rom = Lock.EMPTY;
    boolean scripts = true;
    boolean dryRun;
    boolean sandboxed;
    boolean callerRunsInstallers;
    boolean inChange;
    LinkPolicy linkPolicy = LinkPolicy.LEAVE;
    Map<String, Disk> liveLinks = Map.of();
    BooleanSupplier cancelled = () -> false;

    @Nullable
    Sources sources;

    /** What to send once a package's installer has run. Copies share it, since that is after the call that installs. */
    Map<PackageName, InstallReport> installReports = new ConcurrentHashMap<>();

    private @Nullable Config config;
    private @Nullable Long quota;
    private @Nullable Function<Grin, Scripts> extensions;
    private boolean offline;
    private boolean mirrorsLast;
    private List<String> computerServers = List.of();
    private @Nullable List<String> computerIndexes;
    private @Nullable Rednet rednet;
    private List<String> allowedHosts = List.of();
    private Path workingFolder = Path.of("");

    Setup(Disk disk, @Nullable Path folder) {
        this.disk = disk;
        this.folder = folder;
    }

    Setup(Setup other) {
        this(other.disk, other.folder, other);
    }

    private Setup(Disk disk, @Nullable Path folder, Setup other) {
        this(disk, folder);
        layout = other.layout;
        listener = other.listener;
        hooks = other.hooks;
        installerRunner = other.installerRunner;
        installerConsent = other.installerConsent;
        allowsEveryInstaller = other.allowsEveryInstaller;
        extensions = other.extensions;
        scripts = other.scripts;
        dryRun = other.dryRun;
        sandboxed = other.sandboxed;
        callerRunsInstallers = other.callerRunsInstallers;
        inChange = other.inChange;
        linkPolicy = other.linkPolicy;
        liveLinks = other.liveLinks;
        cancelled = other.cancelled;
        sources = other.sources;
        config = other.config;
        quota = other.quota;
        offline = other.offline;
        rom = other.rom;
        mirrorsLast = other.mirrorsLast;
        computerServers = other.computerServers;
        computerIndexes = other.computerIndexes;
        installReports = other.installReports;
        rednet = other.rednet;
        allowedHosts = other.allowedHosts;
        workingFolder = other.workingFolder;
    }

    /** A copy of these settings for another computer, whose disk the host supplies. */
    public Setup on(Disk other) {
        return new Setup(other, null, this);
    }

    /** The settings to use in place of the user's own. */
    public Setup config(Config value) {
        config = value;
        return this;
    }

    /** A folder of the host's own for the cache and {@code config.json}. The user's, and the environment, are ignored. */
    public Setup home(Path folder) {
        return config(Config.load(Map.of("GRIN_HOME", folder.toString())));
    }

    /** The listener for progress, notes and warnings. */
    public Setup listener(Listener value) {
        listener = value;
        return this;
    }

    /** The capacity of the disk in bytes, or {@link grin.disk.Quota#NONE}. */
    public Setup quota(long bytes) {
        quota = bytes;
        return this;
    }

    /** Changes are worked out and reported, and nothing is written but the cache. */
    public Setup dryRun(boolean value) {
        dryRun = value;
        return this;
    }

    /** Only the cache and local paths are used. */
    public Setup offline(boolean value) {
        offline = value;
        return this;
    }

    /** What runs packages' hooks, such as {@code grin.lua.Emulator::runHook}. Without one they are skipped, with a warning. */
    public Setup hooks(Hook.Runner runner) {
        hooks = runner;
        return this;
    }

    /** What runs installers, such as {@code grin.lua.Emulator::runInstaller}. Without one they are refused. */
    public Setup installers(InstallerRunner runner) {
        installerRunner = runner;
        return this;
    }

    /** What is asked before an installer that a lock, a dependency or an index names is run. By default, it is not. */
    public Setup confirmInstallers(Predicate<InstallerLine> consent) {
        installerConsent = consent;
        return this;
    }

    /** True runs every installer without asking, as {@code --yes} does. */
    public Setup allowInstallers(boolean value) {
        allowsEveryInstaller = value;
        return this;
    }

    /** What runs the user's Lua sources and the Lua of URL rules, such as {@code grin.lua.Extensions::new}. */
    public Setup extensions(Function<Grin, Scripts> opener) {
        extensions = opener;
        return this;
    }

    /** False skips hooks, and refuses URL rules that have Lua. */
    public Setup scripts(boolean value) {
        scripts = value;
        return this;
    }

    /** What changes do about remembered links. By default, nothing. */
    public Setup links(LinkPolicy policy) {
        linkPolicy = policy;
        return this;
    }

    /** Reads linked packages from their working folders, as {@link Grin#liveLinks} gives them, and not from the copies. */
    public Setup showing(Map<String, Disk> links) {
        liveLinks = links;
        return this;
    }

    /** Private hosts that may be reached besides the configured ones, as {@code HOST} or {@code HOST:PORT}. */
    public Setup allowHosts(List<String> hosts) {
        allowedHosts = List.copyOf(hosts);
        return this;
    }

    /** The host folder that relative paths start from. */
    public Setup workingFolder(Path path) {
        workingFolder = path;
        return this;
    }

    /** For calls made by a program on the computer: its paths are on the computer's disk, and it is not trusted. */
    public Setup sandboxed() {
        sandboxed = true;
        return callerRunsInstallers(true);
    }

    /**
     * True leaves a change's installers for the caller to run, as Grin's Lua layer does on the computer's own screen.
     * False gives them to the {@link #installers runner}.
     */
    @API(status = API.Status.INTERNAL)
    public Setup callerRunsInstallers(boolean value) {
        callerRunsInstallers = value;
        return this;
    }

    /** The folder on the computer that Grin keeps its state in. */
    public Setup stateFolder(String path) {
        layout = new Layout(GamePath.clean(path));
        return this;
    }

    /** The condition is checked just before a change is written. If it is true, the change is abandoned. */
    public Setup cancelledWhen(BooleanSupplier condition) {
        cancelled = condition;
        return this;
    }

    /** Sources from {@link #openSources} to share between computers, so that each release is fetched once. */
    @API(status = API.Status.INTERNAL)
    public Setup sources(Sources shared) {
        sources = shared;
        return this;
    }

    /** The packages that a datapack puts in the ROM. They meet requirements, and are not written to the disk. */
    public Setup inRom(Lock packages) {
        rom = packages;
        return this;
    }

    /** The servers in the computer's own setting. Any program can write that, so they are not trusted. */
    public Setup computerServers(List<String> servers) {
        computerServers = List.copyOf(servers);
        return this;
    }

    /** The running computer's way to those of its servers that are named {@code rednet:NAME}. */
    @API(status = API.Status.INTERNAL)
    public Setup rednet(@Nullable Rednet rednet) {
        this.rednet = rednet;
        return this;
    }

    /** The indexes in the computer's own setting, of which the catalogues count. They are not trusted either. */
    public Setup computerIndexes(List<String> indexes) {
        computerIndexes = List.copyOf(indexes);
        return this;
    }

    /** Sources are asked for their versions before mirrors are, so that a mirror can be brought up to date. */
    public Setup mirrorsLast() {
        mirrorsLast = true;
        return this;
    }

    public Grin build() {
        config();
        return new Grin(new Setup(this));
    }

    /** Sources as this set-up configures them. The caller closes them. */
    @API(status = API.Status.INTERNAL)
    public Sources openSources() {
        return sources != null ? sources : openSources(listener);
    }

    Sources openSources(Listener log) {
        Config settings = config();
        String token = settings.text(Setting.GITHUB_TOKEN);
        return Sources.cachingIn(settings.home().cache())
                .limits(limits())
                .listener(log)
                .offline(offline)
                .environment(settings.environment())
                .allowedHosts(allowedHosts())
                .token(token.isEmpty() ? null : token)
                .allowedRepositories(settings.list(Setting.ALLOW_REPOSITORIES))
                .gitHubApi(settings.text(Setting.GITHUB_API))
                .gitHubWeb(settings.text(Setting.GITHUB_WEB))
                .pastebin(settings.text(Setting.PASTEBIN))
                .servers(settings.list(Setting.SERVERS))
                .untrustedServers(computerServers)
                .rednet(rednet)
                .mirrorsLast(mirrorsLast)
                .indexes(settings.list(Setting.INDEXES))
                .computerIndexes(computerIndexes)
                .pineStore(settings.text(Setting.PINESTORE))
                .rules(settings.object(Setting.RULES))
                .scripts(extensions == null ? Scripts.NONE : extensions.apply(new Grin(new Setup(this).listener(log))))
                .disk(disk)
                .open();
    }

    Config config() {
        if (config == null) {
            config = Config.load(System.getenv());
        }
        return config;
    }

    Limits limits() {
        return config().limits();
    }

    long quota() {
        return quota != null ? quota : config().quota();
    }

    List<String> allowedHosts() {
        List<String> hosts = new ArrayList<>(config().list(Setting.ALLOW_HOSTS));
        hosts.addAll(allowedHosts);
        return hosts;
    }

    boolean canRunInstallers() {
        return scripts && (callerRunsInstallers || installerRunner != null);
    }

    boolean isOffline() {
        return offline;
    }

    Spec workingFolder() {
        return sandboxed
                ? DISK_ROOT
                : Spec.of(Spec.Kind.HOST_PATH, workingFolder.toAbsolutePath().toString());
    }

    /** A Grin that may read the computer in the middle of a change, and refuses to start another. */
    Grin forHooks() {
        Setup copy = new Setup(this);
        copy.inChange = true;
        copy.liveLinks = Map.of();
        return new Grin(copy);
    }
}
