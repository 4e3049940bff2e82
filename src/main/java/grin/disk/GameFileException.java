package grin.disk;

import java.io.IOException;
import org.apiguardian.api.API;

/**
 * Reports a file operation that the game would refuse. Its message is worded exactly as the game's is, because Lua
 * programs compare these messages.
 */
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
