package io.tocl.durable;

import io.tocl.Tocl;
import java.util.Map;
import java.nio.file.Files;
import io.tocl.Address;
import java.nio.file.Path;
import io.tocl.Mailbox;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.payload;

public final class MakeFixture {
    public static void main(String[] a) throws Exception {
        Path to = Path.of(a[0]), tmp = Files.createTempDirectory("fx");
        DurableOptions o = DurableOptions.defaults().withQuota(16 << 20);
        try (Tocl tocl = Tocl.join("fixture", Map.of("tocl.directory", tmp.resolve("d").toString(), "tocl.host", "example"))) {
            try (DurableSender out = DurableSender.open(tocl, "crawler", tmp.resolve("out"), o)) { Mail.send(out, "indexer", 0, 4, 40); }
            Mail.copy(tmp.resolve("out"), tmp.resolve("out2"));
            try (DurableSender _ = DurableSender.open(tocl, "crawler", tmp.resolve("out"), o); DurableMailbox in = DurableMailbox.open(tocl, "indexer", to.resolve("inbox"), Mail.TIGHT)) {
                for (int i = 0; i < 4; i++) { Delivery d = in.take(); if (i % 2 == 0) d.acknowledge(); if (i == 1) System.out.println("ID " + d.id()); }
            }
            try (DurableSender out = DurableSender.open(tocl, "crawler", tmp.resolve("out2"), o)) {
                Mail.send(out, "indexer", 4, 5, 40); out.send("indexer", 5, new byte[MIB + 1]);
                Mail.copy(tmp.resolve("out2"), to.resolve("outbox"));
            }
            try (Mailbox me = Journal.record(tocl.enroll(), to.resolve("recording"), Mail.TIGHT)) {
                for (int i = 0; i < 2; i++) { me.send(me.address(), i, payload(i, 40)); me.receive(Address.ANY, i).close(); }
            }
        }
    }
}
