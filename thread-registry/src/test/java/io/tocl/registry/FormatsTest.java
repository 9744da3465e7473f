package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tocl.Address;
import io.tocl.Entry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** Pins what other processes and releases depend on. */
class FormatsTest {
    private static final Address PARENT = new Address(4, 5, 6);
    private static final ProcessEntry ENTRY =
            new ProcessEntry(1, 2, "h", 3, Map.of("k", "v"), new Profile(PARENT, Map.of("a", "b"), Map.of()));
    private static final Entry BINDING =
            new Entry(Entry.Kind.MAILBOX, "h", new Address(1, 2, 3), PARENT, Map.of("k", "v"));
    private static final String FIELDS = "0000000000000001 0000000000000002 0000000000000003 000168"
            + "0000000000000004 0000000000000005 0000000000000006 0001 00016b 000176";
    private static final String PROCESS_FIELDS = FIELDS + "0001 000161 000162 0000";

    @Test
    void entriesHaveTheDocumentedLayout() {
        assertThat(EntryFormat.ofProcess(ENTRY)).isEqualTo(sealed("0002 50" + PROCESS_FIELDS));
        assertThat(EntryFormat.ofBinding(BINDING)).isEqualTo(sealed("0002 4e" + FIELDS));
        assertThat(EntryFormat.toProcess(sealed("0002 50" + PROCESS_FIELDS))).isEqualTo(ENTRY);
        assertThat(EntryFormat.toBinding(sealed("0002 4e" + FIELDS))).isEqualTo(BINDING);
    }

    @Test
    void anotherVersionOrKindIsNotRead() {
        assertThat(EntryFormat.toProcess(sealed("0001 50" + PROCESS_FIELDS))).isNull();
        assertThat(EntryFormat.toProcess(sealed("0002 4e" + PROCESS_FIELDS))).isNull();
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
    void thePathOnZooKeeperIsLimited() {
        String longest = "zk://127.0.0.1:2181/" + "x".repeat(511);
        assertThat(ZooKeeperPlace.parse(longest)).hasToString(longest);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ZooKeeperPlace.parse(longest + "/x".repeat(10_000)))
                .withMessageContaining("512");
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
