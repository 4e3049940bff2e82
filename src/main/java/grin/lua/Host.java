package grin.lua;

import org.apiguardian.api.API;

/**
 * The event loop of the program that embeds Lua. With it, the functions of the {@code grin} table do slow work on
 * another thread and yield meanwhile, so the computer keeps running.
 */
@API(status = API.Status.STABLE)
public interface Host {
    /** The host for Lua that has no event loop. The calling thread does the work, and nothing yields. */
    Host BLOCKING = new Host() {
        @Override
        public void inBackground(Runnable work) {
            work.run();
        }

        @Override
        public void queueEvent(String name) {}
    };

    /** Starts work on another thread. Until it ends, the Lua that asked for it calls {@code coroutine.yield}. */
    void inBackground(Runnable work);

    /** Queues an event with no arguments. It is called from the work's thread. */
    void queueEvent(String name);

    /** Called on Lua's thread after Grin has written to the disk directly, for hosts that track its usage. */
    default void diskChanged() {}
}
