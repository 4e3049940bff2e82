package grin.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.kit.StandInGitHub;
import grin.model.Listener;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Spec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;

/** Sources over a stand-in GitHub. Each call of {@link #get} or {@link #replay} is a command of its own. */
abstract class SourceFixture {
    @AutoClose
    final StandInGitHub github = new StandInGitHub();

    @TempDir
    Path folder;

    final List<String> said = new CopyOnWriteArrayList<>();
    private final List<UnaryOperator<SourceSettings>> changes = new ArrayList<>();
    private final List<Sources> opened = new ArrayList<>();
    private int caches;

    /** What was chosen and fetched. */
    record Got(Release release, Options options, Fetched fetched) {
        String id() {
            return release.name() + " " + release.version();
        }

        Map<String, String> files() {
            Map<String, String> texts = new LinkedHashMap<>();
            fetched.tree().files().forEach(file -> {
                try {
                    texts.put(file.path(), new String(file.read(), UTF_8));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            return texts;
        }
    }

    /** Changes the settings of every later command. */
    void set(UnaryOperator<SourceSettings> change) {
        changes.add(change);
    }

    void emptyCache() {
        caches++;
    }

    Path cache() {
        return folder.resolve("cache" + caches);
    }

    Sources open() {
        SourceSettings settings = Sources.cachingIn(cache())
                .gitHubApi(github.api.url())
                .gitHubWeb(github.web.url())
                .pastebin(github.web.url())
                .firstPause(Duration.ZERO)
                .listener(new Listener() {
                    @Override
                    public void note(String text) {
                        said.add(text);
                    }

                    @Override
                    public void warning(String text) {
                        said.add("warning: " + text);
                    }
                });
        for (UnaryOperator<SourceSettings> change : changes) {
            settings = change.apply(settings);
        }
        opened.add(settings.open());
        return opened.get(opened.size() - 1);
    }

    Got get(String spec) {
        return get(spec, Options.NONE);
    }

    /** As the user's own request. */
    Got get(String spec, Options options) {
        Sources sources = open();
        sources.allowHost(Spec.parse(spec).target());
        return get(sources, spec, options);
    }

    /** As a dependency that a downloaded manifest names. */
    Got getDependency(String spec) {
        return get(open(), spec, Options.NONE);
    }

    static Got get(Sources sources, String spec, Options asked) {
        Requirement requirement = sources.expand(new Requirement(Spec.parse(spec), asked));
        Options options = requirement.options();
        Release best = Release.best(
                sources.list(requirement, requirement.spec().range()::allows),
                requirement.spec().range()::allows);
        return new Got(
                best,
                options,
                sources.fetch(best.name(), best.source(), best.download().apply(options), options));
    }

    /** Fetches again from what a lock would hold. */
    Got replay(Got locked) {
        Sources sources = open();
        Release release = locked.release();
        sources.allowHost(release.source().target());
        Options options = locked.options();
        return new Got(
                release,
                options,
                sources.fetch(release.name(), release.source(), locked.fetched().download(), options));
    }

    @AfterEach
    void closeSources() {
        opened.forEach(Sources::close);
    }
}
