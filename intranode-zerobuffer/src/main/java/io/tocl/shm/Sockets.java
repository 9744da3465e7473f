package io.tocl.shm;

import io.tocl.os.Entropy;
import io.tocl.os.PrivateFiles;
import io.tocl.os.Quietly;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The local sockets beside the rings. The caller says who it is: the ring's format, its host and its process, as three
 * big-endian words. Each later byte rings the doorbell, and the end of the stream says that the caller has gone.
 */
final class Sockets {
    static final int GREETING_BYTES = 3 * Long.BYTES;

    private static final int BACKLOG = 1024;
    /** The system's limit is a little higher, and differs. */
    private static final int MAX_PATH_BYTES = 100;

    private interface Use {
        void at(UnixDomainSocketAddress address) throws IOException;
    }

    private Sockets() {}

    /** Returns a non-blocking socket that only this user can call. */
    static ServerSocketChannel listen(Path file) throws IOException {
        ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            server.configureBlocking(false);
            withAddress(file, address -> server.bind(address, BACKLOG));
            PrivateFiles.restrict(file);
            return server;
        } catch (IOException e) {
            Quietly.close(server);
            throw e;
        }
    }

    /** Connects and greets without waiting, which works even while the other process is paused. */
    static SocketChannel call(Path file, long host, long process) throws IOException {
        SocketChannel socket = SocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            socket.configureBlocking(false);
            withAddress(file, socket::connect);
            ByteBuffer greeting = ByteBuffer.allocate(GREETING_BYTES);
            greeting.putLong(Ring.FORMAT).putLong(host).putLong(process).flip();
            if (!socket.finishConnect() || socket.write(greeting) < GREETING_BYTES) {
                throw new IOException("it is busy");
            }
            return socket;
        } catch (IOException e) {
            Quietly.close(socket);
            throw e;
        }
    }

    private static void withAddress(Path file, Use use) throws IOException {
        if (file.toString().getBytes(StandardCharsets.UTF_8).length <= MAX_PATH_BYTES) {
            use.at(UnixDomainSocketAddress.of(file));
            return;
        }
        Path shortCut = Path.of(System.getProperty("java.io.tmpdir"), "tocl-" + Long.toHexString(Entropy.id()));
        Files.createSymbolicLink(shortCut, file.resolveSibling("."));
        try {
            use.at(UnixDomainSocketAddress.of(shortCut.resolve(file.getFileName())));
        } finally {
            PrivateFiles.tryDelete(shortCut);
        }
    }
}
