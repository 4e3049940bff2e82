package grin.archive;

import java.io.IOException;
import java.io.InputStream;
import org.apiguardian.api.API;

/** Opens a file's contents for reading. It may be called any number of times, from any thread. */
@API(status = API.Status.STABLE)
public interface Contents {
    InputStream open() throws IOException;
}
