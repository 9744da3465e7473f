package io.tocl.conformance;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.buffer;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Pieces;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The values that need no cluster: addresses and pieces. */
class ValuesTest {
    private final Address address = new Address(-1, 0x1234_5678_9abcL, 7);

    @Test
    void anAddressSurvivesItsTextForm() {
        assertThat(address).hasToString("ffffffffffffffff:123456789abc:7");
        assertThat(Address.parse(address.toString())).isEqualTo(address).hasSameHashCodeAs(address);
        assertThat(Address.parse(Address.ANY.toString())).isEqualTo(Address.ANY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1:2", "1:2:3:4", "1::3", "1:2:g", "-1:2:3", "1:2:10000000000000000", "1\n:2:3"})
    void textThatIsNoAddressIsRefused(String text) {
        assertRefused(() -> Address.parse(text), "not an address");
    }

    @Test
    void theBinaryFormIsLittleEndianAtAnyOffset() {
        MemorySegment segment = buffer(Address.BYTES + 1);
        address.writeTo(segment, 1);
        assertThat(segment.get(JAVA_BYTE, 1 + 2 * Long.BYTES)).isEqualTo((byte) 7);
        assertThat(Address.readFrom(segment, 1)).isEqualTo(address);
    }

    @Test
    void piecesKnowTheirLength() {
        assertThat(Pieces.of(buffer(3), buffer(0), buffer(4)).length()).isEqualTo(7);
        assertThat(Pieces.strided(buffer(10), 2, 4, 3).length()).isEqualTo(6);
        assertThat(Pieces.strided(buffer(0), 2, 4, 0).length()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"3, 2, 2", "0, 4, 1", "2, 4, -1", "3, 4, 3", "1, 9223372036854775807, 3"})
    void blocksThatOverlapOrDoNotFitAreRefused(long block, long stride, long count) {
        assertRefused(() -> Pieces.strided(buffer(10), block, stride, count), "stride");
    }
}
