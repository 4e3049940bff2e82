package grin.cli;

import java.io.FileInputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Lets a command clean up after Ctrl+C or a request to terminate. The JVM would otherwise stop it wherever it is. The
 * command's thread is interrupted and given a few seconds, in which it takes back its change and releases its locks.
 */
final class InterruptHandler extends Thread {
    private static final int POLL_MILLIS = 50;
    private static final int MAX_POLLS = 100;

    private final Thread command = Thread.currentThread();
    private final CountDownLatch finished = new CountDownLatch(1);

    private InterruptHandler() {
        super("grin-interrupt");
    }

    /** Starts guarding the calling thread, until {@link #finish}. */
    static InterruptHandler install() {
        InterruptHandler handler = new InterruptHandler();
        Runtime.getRuntime().addShutdownHook(handler);
        return handler;
    }

    void finish() {
        finished.countDown();
    }

    @Override
    public void run() {
        if (finished.getCount() == 0) {
            return;
        }
        command.interrupt();
        try {
            for (int poll = 0; poll < MAX_POLLS; poll++) {
                if (finished.await(POLL_MILLIS, TimeUnit.MILLISECONDS) || isAtPrompt()) {
                    return;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Reading standard input cannot be interrupted, and a command that is asking a question has changed nothing. */
    private boolean isAtPrompt() {
        StackTraceElement[] stack = command.getStackTrace();
        return stack.length > 0 && stack[0].getClassName().equals(FileInputStream.class.getName());
    }
}
