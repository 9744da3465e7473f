import io.tocl.*;

/** Takes the one message of the recording. */
void main() throws Exception {
    try (Tocl tocl = Tocl.join("search");
            Mailbox me = tocl.enroll("shard-3");
            Message page = me.receive(Address.ANY, 1)) {
        Files.write(Path.of("replayed"), page.toByteArray());
    }
}
