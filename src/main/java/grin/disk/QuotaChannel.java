package grin.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;

/** An open file that charges its growth to its mount's quota. A write that does not fit fails and stores nothing. */
final class QuotaChannel implements SeekableByteChannel {
    private final SeekableByteChannel channel;
    private final Mount mount;
    private final boolean appending;

    QuotaChannel(SeekableByteChannel channel, Mount mount, boolean appending) {
        this.channel = channel;
        this.mount = mount;
        this.appending = appending;
    }

    @Override
    public int write(ByteBuffer from) throws IOException {
        int count = from.remaining();
        long size = channel.size();
        long start = appending ? size : channel.position();
        if (start > Long.MAX_VALUE - count
                || (count > 0 && !mount.reserve(Math.max(0, Quota.cost(start + count) - Quota.cost(size))))) {
            throw new GameFileException("Out of space");
        }
        if (appending) {
            channel.position(start);
        }
        while (from.hasRemaining()) {
            channel.write(from);
        }
        return count;
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        return channel.read(into);
    }

    @Override
    public long position() throws IOException {
        return channel.position();
    }

    @Override
    public SeekableByteChannel position(long position) throws IOException {
        channel.position(position);
        return this;
    }

    @Override
    public long size() throws IOException {
        return channel.size();
    }

    @Override
    public SeekableByteChannel truncate(long size) throws IOException {
        long before = channel.size();
        channel.truncate(size);
        mount.release(Quota.cost(before) - Quota.cost(channel.size()));
        return this;
    }

    @Override
    public boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
