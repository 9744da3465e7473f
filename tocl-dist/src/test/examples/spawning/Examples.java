import static org.assertj.core.api.Assertions.assertThat;

import module java.base;
import io.tocl.*;

public class Examples {
    static final int DONE = 1;
    static final int HINT = 2;

    public static class Crawler implements EntryPoint {
        @Override
        public void run(Tocl tocl, Mailbox me, Address parent, byte[] folder) throws Exception {
            me.send(parent, DONE, folder);
        }
    }

    static byte[] index(byte[] folder, byte[] hint) {
        return new byte[] {(byte) folder.length, hint[0]};
    }

    void main() throws Exception {
        try (Tocl tocl = Tocl.join("crawl", Map.of("tocl.process.attributes", "role=worker"));
                Mailbox me = tocl.enroll()) {
            byte[] folder = "docs".getBytes();
            byte[] hint = {1};
            // example 1
            assertThat(me.receive(child.address(), DONE).toByteArray()).containsExactly(4, 1);

            Spawned crawler = me.spawn(idle.address(), "crawler", folder, Duration.ofSeconds(60));
            assertThat(me.receive(crawler.address(), DONE).toByteArray()).isEqualTo(folder);
        }
    }
}
