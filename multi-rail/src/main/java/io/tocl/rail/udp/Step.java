package io.tocl.rail.udp;

import static io.tocl.rail.udp.Format.CAPACITY;
import static io.tocl.rail.udp.Format.KIND;
import static io.tocl.rail.udp.Format.PORT;
import static io.tocl.rail.udp.Format.STEP;
import static io.tocl.rail.udp.Format.TOKEN;

import io.tocl.rail.Handshake;
import org.jspecify.annotations.Nullable;

/** A datagram of the handshake. Only a proof and a verdict have a port and a capacity. */
final class Step {
    static final int MAX_BYTES = STEP + Handshake.MAX_STEP_BYTES;

    final int kind;
    final long call;
    final int port;
    final int capacityBytes;
    final byte[] bytes;

    Step(int kind, long call, int port, int capacityBytes, byte[] bytes) {
        this.kind = kind;
        this.call = call;
        this.port = port;
        this.capacityBytes = capacityBytes;
        this.bytes = bytes;
    }

    /** Returns null unless it is one. */
    static @Nullable Step read(Buffer from, int length) {
        if (length == 0 || length > MAX_BYTES || from.verify(0, length) != length) {
            return null;
        }
        int kind = from.bytes.get(KIND);
        int port = from.bytes.getInt(PORT);
        int capacityBytes = from.bytes.getInt(CAPACITY);
        boolean namesSocket = port > 0 && port <= Character.MAX_VALUE && capacityBytes > 0;
        if (namesSocket != (kind == Format.PROOF || kind == Format.VERDICT)) {
            return null;
        }
        byte[] bytes = new byte[length - STEP];
        from.bytes.get(STEP, bytes);
        return new Step(kind, from.bytes.getLong(TOKEN), port, capacityBytes, bytes);
    }

    /** Returns the length of the datagram. */
    int write(Buffer to) {
        to.bytes.putInt(PORT, port).putInt(CAPACITY, capacityBytes).put(STEP, bytes);
        to.seal(0, kind, STEP + bytes.length, call);
        return STEP + bytes.length;
    }
}
