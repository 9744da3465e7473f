package io.tocl.zookeeper;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports for servers that stop and start again. One that the system had chosen could go to another test meanwhile. */
final class Ports {
    private static final int FIRST = 10_000;
    /** Linux chooses from 32,768 up, and the tests of the runtime have 23,000 to 23,999. */
    private static final int COUNT = 12_000;

    private static int next = (int) (ProcessHandle.current().pid() * 101 % COUNT);

    private Ports() {}

    static synchronized int free() {
        for (int tried = 0; tried < COUNT; tried++) {
            try (ServerSocket socket = new ServerSocket(FIRST + next++ % COUNT, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (IOException taken) {
                // On to the next.
            }
        }
        throw new AssertionError("no port is free");
    }
}
