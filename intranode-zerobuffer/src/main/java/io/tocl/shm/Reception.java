package io.tocl.shm;

import io.tocl.os.Alarm;
import io.tocl.os.PrivateFiles;
import io.tocl.os.Quietly;
import io.tocl.spi.Members;
import io.tocl.spi.Transport;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.LinkedHashSet;
import java.util.SequencedSet;

/** Takes the calls of other processes of this host, and hands each to its link. Only the polling thread calls. */
final class Reception implements Closeable {
    private static final int MAX_UNGREETED = 1024;
    private static final long PAUSE_NS = 50_000_000;

    private final Host host;
    private final Members members;
    private final Transport transport;
    private final ServerSocketChannel server;
    private final SelectionKey key;
    private final Alarm reopening;
    private final SequencedSet<SocketChannel> ungreeted = new LinkedHashSet<>();

    Reception(Host host, Members members, Transport transport) throws IOException {
        this.host = host;
        this.members = members;
        this.transport = transport;
        server = Sockets.listen(host.files().socket(host.files().self()));
        SelectionKey accepting = host.poller().watch(server, SelectionKey.OP_ACCEPT, this::accept);
        key = accepting;
        reopening = host.poller().alarm(() -> accepting.interestOps(SelectionKey.OP_ACCEPT));
    }

    @Override
    public void close() {
        Quietly.close(server);
        for (SocketChannel socket : ungreeted) {
            Quietly.close(socket);
        }
        PrivateFiles.tryDelete(host.files().socket(host.files().self()));
    }

    private void accept() {
        try {
            SocketChannel socket = server.accept();
            if (socket != null) {
                if (ungreeted.size() == MAX_UNGREETED) {
                    Quietly.close(ungreeted.removeFirst());
                }
                ungreeted.add(socket);
                socket.configureBlocking(false);
                ByteBuffer greeting = ByteBuffer.allocate(Sockets.GREETING_BYTES);
                host.poller().watch(socket, SelectionKey.OP_READ, () -> readGreeting(socket, greeting));
            }
        } catch (IOException outOfDescriptors) {
            key.interestOps(0); // the caller stays in the system's queue
            reopening.ringIn(PAUSE_NS);
        }
    }

    private void readGreeting(SocketChannel socket, ByteBuffer greeting) {
        try {
            if (socket.read(greeting) >= 0 && greeting.hasRemaining()) {
                return;
            }
            ungreeted.remove(socket);
            if (!greeting.hasRemaining()
                    && greeting.getLong(0) == Ring.FORMAT
                    && members.admit(greeting.getLong(8), greeting.getLong(16), transport) instanceof ShmLink link) {
                link.accept(socket);
                return;
            }
        } catch (IOException gone) {
            ungreeted.remove(socket);
        }
        Quietly.close(socket);
    }
}
