package grin.archive;

import java.io.IOException;
import java.io.InputStream;

/** A way to read a file, any number of times and from any thread. */
public interface Contents {
    InputStream open() throws IOException;
}
