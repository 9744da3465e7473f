package io.tocl.rail.tcp;

import io.tocl.os.Quietly;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** The socket as it is. See {@link Duct} for who may call. */
record PlainDuct(SocketChannel channel) implements Duct {
    @Override
    public int read(ByteBuffer into) throws IOException {
        return channel.read(into);
    }

    @Override
    public boolean holdsInput() {
        return false;
    }

    @Override
    public boolean write(ByteBuffer bytes) throws IOException {
        if (bytes.hasRemaining()) {
            channel.write(bytes);
        }
        return !bytes.hasRemaining();
    }

    @Override
    public long writeInPlace(ByteBuffer[] pieces) throws IOException {
        return channel.write(pieces);
    }

    @Override
    public void close() {
        Quietly.close(channel);
    }
}
