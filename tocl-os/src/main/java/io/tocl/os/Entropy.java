package io.tocl.os;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.SecureRandom;

/** Unguessable bytes. Any thread may call. */
public final class Entropy {
    private Entropy() {}

    /** Returns {@code count} random bytes. */
    public static byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        // The device first: SecureRandom takes tens of milliseconds to start.
        try (InputStream device = new FileInputStream("/dev/urandom")) {
            if (device.readNBytes(bytes, 0, count) == count) {
                return bytes;
            }
        } catch (IOException noDevice) {
            // SecureRandom serves on every system.
        }
        new SecureRandom().nextBytes(bytes);
        return bytes;
    }

    /** Returns a random number above zero. */
    public static long id() {
        return Math.max(1, ByteBuffer.wrap(bytes(Long.BYTES)).getLong() >>> 1);
    }
}
