package io.tocl.rail.tcp;

import io.tocl.os.Quietly;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;

/** Sits in one connection between two of a test's rails. It records what the caller sends, and can damage that. */
final class Tap implements AutoCloseable {
    /** Whether the last byte of each read is changed. */
    volatile boolean damaging;

    private final ServerSocket server;
    private final ByteArrayOutputStream seen = new ByteArrayOutputStream();

    Tap(InetSocketAddress target) throws IOException {
        server = new ServerSocket(0, 1, target.getAddress());
        Thread.ofVirtual().start(() -> {
            try (Socket caller = server.accept();
                    Socket called = new Socket(target.getAddress(), target.getPort())) {
                Thread.ofVirtual().start(() -> carryBack(called, caller));
                carryForth(caller, called);
            } catch (IOException over) {
                // The rails report that.
            }
        });
    }

    InetSocketAddress address() {
        return (InetSocketAddress) server.getLocalSocketAddress();
    }

    String seen() {
        return seen.toString(StandardCharsets.ISO_8859_1);
    }

    @Override
    public void close() {
        Quietly.close(server);
    }

    private void carryForth(Socket from, Socket to) throws IOException {
        byte[] bytes = new byte[1 << 16];
        for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
            seen.write(bytes, 0, count);
            if (damaging) {
                bytes[count - 1] ^= 1;
            }
            to.getOutputStream().write(bytes, 0, count);
        }
    }

    private static void carryBack(Socket from, Socket to) {
        try (to) {
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException over) {
            // The rails report that.
        }
    }
}
