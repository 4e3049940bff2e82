package grin.core;

import grin.model.GrinException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import org.apiguardian.api.API;

/**
 * Turns a failed file operation into an error that a user can act on. Java's own messages are often no more than the
 * file's name.
 */
@API(status = API.Status.INTERNAL)
public final class Failures {
    private Failures() {}

    public static GrinException of(IOException e) {
        String message = String.valueOf(e.getMessage());
        if (e instanceof FileSystemException failure && failure.getReason() == null) {
            if (e instanceof AccessDeniedException) {
                message += ": permission denied. Check who owns it, and that it is not read-only";
            } else if (e instanceof NoSuchFileException) {
                message += " does not exist";
            } else if (e instanceof FileAlreadyExistsException || e instanceof NotDirectoryException) {
                message += " is in the way: a folder is needed there";
            }
        }
        return new GrinException(GrinException.Kind.IO, message.endsWith(".") ? message : message + ".", e);
    }
}
