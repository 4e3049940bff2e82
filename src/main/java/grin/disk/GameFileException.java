package grin.disk;

import java.io.IOException;
import org.apiguardian.api.API;

/** A refusal by the {@link FileSystem}, worded as the game words it, since Lua programs compare these messages. */
@API(status = API.Status.STABLE)
public final class GameFileException extends IOException {
    private static final long serialVersionUID = 1L;

    GameFileException(String message) {
        super(message);
    }

    GameFileException(String path, String problem) {
        super("/" + path + ": " + problem);
    }
}
