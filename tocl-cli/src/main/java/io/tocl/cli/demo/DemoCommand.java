package io.tocl.cli.demo;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import io.tocl.cli.text.Output;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Starts the three processes of the demo, and checks what they report against its own reading of the file. */
@Command(
        name = "demo",
        description = "Sends a file to a process on the same host, and to one on a second host behind two rails.")
public final class DemoCommand implements Callable<Integer> {
    /** A file may be of any length, and a process that dies or loses its peer ends the wait by itself. */
    private static final Duration NO_LIMIT = ChronoUnit.FOREVER.getDuration();

    private static final Duration EXIT_PATIENCE = Duration.ofSeconds(60);

    @Parameters(paramLabel = "FILE", arity = "0..1", description = "What to send. Default: the JDK's lib/modules.")
    Path file = Path.of(System.getProperty("java.home"), "lib", "modules");

    @Mixin
    Output output = new Output();

    @Override
    public Integer call() throws IOException, InterruptedException {
        checkFile();
        DemoResult result = run();
        output.print(result, result::print);
        return 0;
    }

    private void checkFile() {
        if (!Files.exists(file)) {
            throw new Misuse("no such file: " + file);
        }
        if (!Files.isRegularFile(file)) {
            throw new Misuse("not a regular file: " + file);
        }
        if (!Files.isReadable(file)) {
            throw new Misuse("no permission to read " + file);
        }
    }

    private DemoResult run() throws IOException, InterruptedException {
        MessageDigest digest = Protocol.newDigest();
        long bytes;
        try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
            bytes = in.transferTo(OutputStream.nullOutputStream());
        }
        String sha256 = HexFormat.of().formatHex(digest.digest());

        try (Crew crew = new Crew()) {
            List<Child> children = new ArrayList<>();
            for (Destination to : Destination.values()) {
                children.add(crew.startMember(
                        "the " + to.mailbox(),
                        Receiver.class,
                        Map.of(Receiver.NAME, to.mailbox()),
                        Protocol.settings(to.host())));
            }
            // Its real path, since a name such as /dev/stdin means another file in another process.
            Child sender = crew.startMember(
                    "the sender",
                    Sender.class,
                    Map.of(Sender.FILE, file.toRealPath().toString()),
                    Protocol.settings(Destination.NEIGHBOUR.host()));
            children.add(sender);

            List<DemoResult.Delivery> deliveries = new ArrayList<>();
            for (Destination to : Destination.values()) {
                sender.expect(Sender.STARTED, NO_LIMIT);
                System.err.println("sending to '" + to.mailbox() + "' on " + to.host() + " over " + to.path());
                DemoResult.Delivery delivery = delivery(to, bytes, sender.expect(Sender.DELIVERED, NO_LIMIT));
                if (!delivery.sha256().equals(sha256)) {
                    throw new Failure("the " + to.mailbox() + " got SHA-256 " + delivery.sha256() + ", but " + file
                            + " had " + sha256 + "; did it change meanwhile?");
                }
                deliveries.add(delivery);
            }
            for (Child child : children) {
                child.finish(EXIT_PATIENCE);
            }
            return new DemoResult(file.toString(), bytes, sha256, Protocol.RAILS, deliveries);
        }
    }

    private static DemoResult.Delivery delivery(Destination to, long bytes, Report report) {
        List<Long> railBytes = IntStream.range(0, Protocol.RAILS.size())
                .mapToObj(rail -> report.whole(3 + rail))
                .toList();
        return new DemoResult.Delivery(
                to.mailbox(),
                to.host(),
                to.path(),
                report.text(0),
                report.number(1) / 1e3,
                bytes * 1e3 / report.number(2),
                railBytes);
    }
}
