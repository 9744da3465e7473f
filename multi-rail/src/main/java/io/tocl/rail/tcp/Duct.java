package io.tocl.rail.tcp;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The bytes of one connection, as they are before any encryption. Nothing blocks. Only the polling thread reads and
 * closes; any thread may write, one at a time.
 */
interface Duct {
    /** Returns how many bytes it has read, or -1 at the end. If it throws, it has consumed none. */
    int read(ByteBuffer into) throws IOException;

    /** Tells whether a read may yield something that the socket's readiness will not announce. */
    boolean holdsInput();

    /** Takes as many bytes as it can. Returns whether these and all earlier ones have reached the socket. */
    boolean write(ByteBuffer bytes) throws IOException;

    /** Has the system take bytes from where they are, and returns how many. It takes none if they need work first. */
    long writeInPlace(ByteBuffer[] pieces) throws IOException;

    void close();
}
