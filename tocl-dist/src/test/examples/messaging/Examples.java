import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.*;

final int PAGE = 1;

void render(MemorySegment page) {
    page.fill((byte) 1);
}

void annotate(MemorySegment page) {
    page.set(JAVA_BYTE, 0, (byte) 2);
}

void main() throws Exception {
    try (Tocl tocl = Tocl.join("pages");
            Tocl second = Tocl.join("pages");
            Tocl third = Tocl.join("pages");
            Mailbox me = tocl.enroll();
            Mailbox other = second.enroll();
            Mailbox last = third.enroll()) {
        Address indexer = other.address();
        Address archive = last.address();
        // example 1
        try (Message archived = last.receive(indexer, PAGE)) {
            assertThat(archived.toByteArray()).hasSize(16 << 20).startsWith(2, 1).endsWith(1);
        }
    }
}
