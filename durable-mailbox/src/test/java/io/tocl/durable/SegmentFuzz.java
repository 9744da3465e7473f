package io.tocl.durable;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;

/** A fuzz target: any bytes as a record with the right length and checksum, and then as the rest of its file. */
public final class SegmentFuzz {
    private static final Identity INBOX = new Identity(Identity.Role.INBOX, 0, "inbox", "");

    private SegmentFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        int checked = input.length / Integer.BYTES * Integer.BYTES;
        ByteBuffer file =
                ByteBuffer.allocate(2 * Integer.BYTES + checked + input.length).order(ByteOrder.LITTLE_ENDIAN);
        file.putInt(checked + Integer.BYTES).put(input, 0, checked);
        file.putInt(Records.checksum(new CRC32C(), input, 0, checked, 0)).put(input);
        for (boolean settled : new boolean[] {false, true}) {
            Manifest.Listing listing = new Manifest.Listing(0, file.capacity(), 100, 0, settled);
            ByteBuffer manifest = Disk.buffer(200);
            new Manifest(INBOX, 1, 1, List.of(listing), Map.of()).write(manifest);
            ManifestFuzz.readFolder(MemorySegment.ofBuffer(manifest.flip()).toArray(JAVA_BYTE), file.array());
        }
    }
}
