package grin.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Names the GitHub repository that holds Grin's own releases. The build takes it from the Maven property
 * {@code grin.repository}, which is unset by default.
 */
@API(status = API.Status.INTERNAL)
public final class HomeRepository {
    private static final @Nullable PackageName NAME = read();

    private HomeRepository() {}

    /** Returns the repository, or null if this build has none. */
    public static @Nullable PackageName name() {
        return NAME;
    }

    private static @Nullable PackageName read() {
        try (InputStream in = HomeRepository.class.getResourceAsStream("/grin/repository.txt")) {
            return PackageName.tryParse(new String(Objects.requireNonNull(in).readAllBytes(), UTF_8).strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
