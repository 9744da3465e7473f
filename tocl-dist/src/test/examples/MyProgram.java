import io.tocl.*;

/** The reader's own program, on every page: it sends a message between two hosts, over the rails that it is given. */
void main() throws Exception {
    String cluster = "mine-" + UUID.randomUUID();
    try (Tocl here = Tocl.join(cluster, Map.of("tocl.host", "here"));
            Tocl there = Tocl.join(cluster, Map.of("tocl.host", "there"));
            Mailbox alice = here.enroll();
            Mailbox bob = there.enroll("bob")) {
        alice.send(here.lookup("bob", Duration.ofSeconds(60)), 1, new byte[8]);
        bob.receive(alice.address(), 1).close();
    }
}
