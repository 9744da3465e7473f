package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Entry;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** Any bytes under a sound checksum. What is read as an entry must survive being written again. */
public final class EntriesFuzz {
    private EntriesFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        CRC32 crc = new CRC32();
        crc.update(input);
        byte[] sealed = ByteBuffer.allocate(input.length + Integer.BYTES)
                .put(input)
                .putInt((int) crc.getValue())
                .array();
        ProcessEntry process = EntryFormat.toProcess(sealed);
        if (process != null) {
            assertThat(EntryFormat.toProcess(EntryFormat.ofProcess(process))).isEqualTo(process);
        }
        Entry binding = EntryFormat.toBinding(sealed);
        if (binding != null) {
            assertThat(EntryFormat.toBinding(EntryFormat.ofBinding(binding))).isEqualTo(binding);
        }
    }
}
