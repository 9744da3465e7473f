package io.tocl.runtime.mail;

import static io.tocl.runtime.mail.Control.BOUNCE;
import static io.tocl.runtime.mail.Control.CREDIT;
import static io.tocl.runtime.mail.Control.ENDED;
import static io.tocl.runtime.mail.Control.FLUSH;
import static io.tocl.runtime.mail.Control.PAUSE;
import static io.tocl.runtime.mail.Control.RESUME;
import static io.tocl.runtime.mail.Control.WATCH;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.spi.Link;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.Test;

class ControlTest {
    @Test
    void itHasTheBytesOfVersion1() {
        byte[] payload = new byte[Link.CONTROL_BYTES];
        Control.write(MemorySegment.ofArray(payload), 0, 0x0102, 0x0304);

        assertThat(payload).asHexString().isEqualTo("0201000000000000" + "0403000000000000");
        assertThat(List.of(CREDIT, FLUSH, PAUSE, RESUME, BOUNCE, WATCH, ENDED)).containsExactly(1, 2, 3, 4, 5, 6, 7);
    }
}
