import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.*;
import io.tocl.durable.*;

final int PAGE = 1;
final byte[] bytes = "a page".getBytes();

void index(Object id, byte[] page) {
    IO.println("indexed " + new String(page));
}

void serve(Mailbox me) throws Exception {
    me.send(me.address(), PAGE, bytes);
    me.receive(Address.ANY, PAGE).close();
}

void main() throws Exception {
    try (Tocl tocl = Tocl.join("crawl")) {
        // example 1
        // example 2
        // example 3
    }
    try (Journal recording = Journal.read(Path.of("recording"))) {
        assertThat(recording.next().toByteArray()).isEqualTo(bytes);
    }
}
