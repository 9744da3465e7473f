package io.tocl.runtime.steward;

import static io.tocl.runtime.steward.Letter.END;
import static io.tocl.runtime.steward.Letter.FILLER;
import static io.tocl.runtime.steward.Letter.GO;
import static io.tocl.runtime.steward.Letter.NOT_OFFERED;
import static io.tocl.runtime.steward.Letter.READY;
import static io.tocl.runtime.steward.Letter.REFUSED;
import static io.tocl.runtime.steward.Letter.REPORT;
import static io.tocl.runtime.steward.Letter.SPAWN;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class LetterTest {
    @Test
    void itHasTheBytesOfVersion1() {
        Letter letter = new Letter(List.of("a", "é"), new byte[] {7, 8});
        byte[] golden = HexFormat.of().parseHex("01 00000002 0001 61 0002 c3a9 00000002 0708".replace(" ", ""));

        assertThat(letter.toBytes()).isEqualTo(golden);
        assertThat(Letter.read(golden)).usingRecursiveComparison().isEqualTo(letter);
        assertThat(List.of(SPAWN, READY, NOT_OFFERED, REFUSED, GO, END, REPORT, FILLER))
                .containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    }
}
