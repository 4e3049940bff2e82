package grin.archive;

import java.io.IOException;
import java.io.InputStream;
import org.apiguardian.api.API;

/** A way to read a file, any number of times and from any thread. */
@API(status = API.Status.INTERNAL)
public interface Contents {
    InputStream open() throws IOException;
}
