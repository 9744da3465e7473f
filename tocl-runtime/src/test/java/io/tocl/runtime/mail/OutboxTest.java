package io.tocl.runtime.mail;

import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OutboxTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void aServerThatNeverFlushesForgetsTheClientsThatLeftWithTheirAnswers() throws Exception {
        Tocl here = cluster.join(Route.SAME_HOST);
        ThreadMailbox server = (ThreadMailbox) here.enroll();
        for (int i = 0; i < 10; i++) {
            Address gone;
            try (Tocl there = cluster.join(Route.SAME_HOST)) {
                Mailbox client = there.enroll();
                server.send(client.address(), 0, new byte[1]);
                client.receive(server.address(), 0).close();
                gone = there.address();
            }
            here.whenGone(gone).await(PATIENCE);
        }

        assertThat(server.outbox.trails()).hasSize(1);
        server.flush(PATIENCE);
    }
}
