package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** Pins what other processes and releases depend on. */
class FormatsTest {
    private static final ProcessEntry ENTRY = new ProcessEntry(1, 2, "h", 3, Map.of("k", "v"));
    private static final String FIELDS = "0000000000000001 0000000000000002 0000000000000003 000168 0001 00016b 000176";

    @Test
    void entriesHaveTheDocumentedLayout() throws IOException {
        assertThat(EntryFormat.ofProcess(ENTRY)).isEqualTo(sealed("0001 50" + FIELDS));
        assertThat(EntryFormat.ofBinding("h", new Address(1, 2, 3), Map.of("k", "v")))
                .isEqualTo(sealed("0001 4e" + FIELDS));
        assertThat(EntryFormat.toProcess(sealed("0001 50" + FIELDS))).isEqualTo(ENTRY);
    }

    @Test
    void anotherVersionOrKindIsNotRead() {
        assertThat(EntryFormat.toProcess(sealed("0002 50" + FIELDS))).isNull();
        assertThat(EntryFormat.toProcess(sealed("0001 4e" + FIELDS))).isNull();
    }

    @Test
    void everyCutAndEveryFlippedBitIsNoticed() throws IOException {
        byte[] whole = EntryFormat.ofProcess(ENTRY);
        for (int bit = 0; bit < whole.length * Byte.SIZE; bit++) {
            byte[] flipped = whole.clone();
            flipped[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
            assertThat(EntryFormat.toProcess(flipped)).isNull();
            assertThat(EntryFormat.toProcess(Arrays.copyOf(whole, bit / Byte.SIZE)))
                    .isNull();
        }
    }

    @Test
    void fileNamesAreShortAndPlain() {
        assertThat(FileNames.ofText("shard-3/Ä名")).isEqualTo("shard-3%2f%c4+540d");
        assertThat(FileNames.ofText("x".repeat(129))).matches("x{48}=[0-9a-f]{64}");
    }

    @Test
    void aHostsIdIsTheHashOfItsName() {
        assertThat(Ids.host("a")).isEqualTo(0xaf63dc4c8601ec8cL & Long.MAX_VALUE);
        assertThat(Ids.thisHostName()).isNotBlank().isEqualTo(Ids.thisHostName());
    }

    private static byte[] sealed(String hex) {
        byte[] body = HexFormat.of().parseHex(hex.replace(" ", ""));
        CRC32 crc = new CRC32();
        crc.update(body);
        return ByteBuffer.allocate(body.length + Integer.BYTES)
                .put(body)
                .putInt((int) crc.getValue())
                .array();
    }
}
