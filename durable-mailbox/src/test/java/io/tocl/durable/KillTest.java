package io.tocl.durable;

import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Senders and receivers that are killed at random moments. The profile {@code stress} kills 500 times. */
class KillTest {
    private static final int KILLS = Integer.getInteger("durable.kills", 20);
    private static final int THREADS = 3;

    /** Small, so that kills meet rolls, deletions and full queues. */
    private static final int QUOTA_BYTES = 4 * MIB;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @TempDir
    Path folder;

    private final List<Child> senders = new ArrayList<>();
    private final List<Child> receivers = new ArrayList<>();

    /** Sends from several threads, each with its own tag, and prints each message whose send has returned. */
    public static final class Sender implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            int life = Integer.parseInt(arguments.get(1));
            DurableSender out = DurableSender.open(tocl, "crawler", Path.of(arguments.get(0)), options(life));
            for (int thread = 0; thread < THREADS; thread++) {
                int tag = life * THREADS + thread;
                Thread.ofPlatform().start(() -> {
                    try {
                        for (int number = 0; ; number++) {
                            out.send("indexer", tag, content(tag, number));
                            say("sent " + tag + " " + number);
                        }
                    } catch (InterruptedException e) {
                        throw new AssertionError(e);
                    }
                });
            }
            Program.sayAndStay("open");
        }
    }

    /** Prints each message before it acknowledges it, and again after. */
    public static final class Receiver implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            int life = Integer.parseInt(arguments.get(1));
            DurableMailbox in = DurableMailbox.open(tocl, "indexer", Path.of(arguments.get(0)), options(life));
            while (true) {
                Delivery next = in.take();
                say(describe(next));
                next.acknowledge();
                say("acknowledged");
            }
        }
    }

    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void everyMessageIsAccountedFor() throws Exception {
        cluster.allowUndelivered();
        SplittableRandom random = new SplittableRandom(7);
        startSender();
        startReceiver(random);
        for (int kills = 0; kills < KILLS; ) {
            int victims = random.nextInt(4); // the sender, the receiver, or twice as often both
            // One kill in four meets a process that is still starting, opening or recovering.
            if (random.nextInt(4) > 0) {
                awaitWork(receivers.getLast(), "got ");
                awaitWork(senders.getLast(), "sent ");
                Thread.sleep(random.nextInt(150));
            } else {
                Thread.sleep(random.nextInt(1000));
            }
            if (victims != 1) {
                senders.getLast().kill();
                startSender();
                kills++;
            }
            if (victims != 0) {
                Thread.sleep(random.nextInt(10));
                receivers.getLast().kill();
                startReceiver(random);
                kills++;
            }
        }
        senders.getLast().kill();
        receivers.getLast().kill();
        account(drain());
    }

    private void startSender() throws IOException {
        senders.add(start(Sender.class, "out", senders.size(), "one"));
    }

    private void startReceiver(SplittableRandom random) throws IOException {
        receivers.add(start(Receiver.class, "in", receivers.size(), random.nextBoolean() ? "one" : "other"));
    }

    private Child start(Class<? extends Program> program, String subfolder, int life, String host) throws IOException {
        cluster.set("tocl.host", host);
        return cluster.child(Route.SAME_HOST, program).withFlags(Mail.FLAGS).start(folder.resolve(subfolder), life);
    }

    private static void awaitWork(Child child, String word) throws IOException {
        try {
            until(word + "is printed", () -> child.output().stream().anyMatch(line -> line.startsWith(word)));
        } catch (RuntimeException e) {
            throw new AssertionError("the child's errors: " + child.errors(), e);
        }
    }

    /** Takes what is left in both folders, and returns the lines that a receiver would print. */
    private List<String> drain() throws InterruptedException {
        List<String> lines = new ArrayList<>();
        Tocl tocl = cluster.join(Route.SAME_HOST);
        try (DurableSender out = DurableSender.open(tocl, "crawler", folder.resolve("out"));
                DurableMailbox in = DurableMailbox.open(tocl, "indexer", folder.resolve("in"))) {
            out.flush(PATIENCE);
            for (Delivery next = in.poll(Duration.ZERO); next != null; next = in.poll(Duration.ZERO)) {
                lines.add(describe(next));
                next.acknowledge();
                lines.add("acknowledged");
            }
        }
        assertThat(Mail.files(folder, "")).allMatch(file -> Disk.nameOf(file).matches("lock|manifest\\.[12]"));
        return lines;
    }

    private void account(List<String> drained) throws IOException {
        List<List<String>> lives = new ArrayList<>();
        for (Child receiver : receivers) {
            lives.add(lines(receiver));
        }
        lives.add(drained);
        int[] received = new int[senders.size() * THREADS];
        Set<String> ids = new HashSet<>();
        String mayRepeat = "";
        int latestLife = 0;
        for (List<String> life : lives) {
            for (int at = 0; at < life.size(); at++) {
                String line = life.get(at);
                if (line.equals("acknowledged")) {
                    mayRepeat = "";
                } else if (at > 0 || !line.equals(mayRepeat)) {
                    String[] words = line.split(" ", -1);
                    int tag = Integer.parseInt(words[1]);
                    assertThat(line).isEqualTo("got " + tag + " " + received[tag]++ + " " + words[3] + " intact");
                    assertThat(ids.add(words[3]))
                            .as("the id is new in %s", line)
                            .isTrue();
                    assertThat(tag / THREADS).as("the sender's life").isGreaterThanOrEqualTo(latestLife);
                    latestLife = tag / THREADS;
                    mayRepeat = line;
                }
            }
        }
        int[] sent = new int[received.length];
        for (Child sender : senders) {
            lines(sender).forEach(line -> sent[Integer.parseInt(line.split(" ", -1)[1])]++);
        }
        for (int tag = 0; tag < sent.length; tag++) {
            // The send that was killed may have been stored.
            assertThat(received[tag]).as("messages with tag %d", tag).isBetween(sent[tag], sent[tag] + 1);
        }
        assertThat(ids).hasSizeGreaterThan(KILLS);
        System.out.println(KILLS + " kills, " + ids.size() + " messages");
    }

    /** Returns the lines that a child has finished, and asserts that it met no error and no damage. */
    private static List<String> lines(Child child) throws IOException {
        assertThat(child.errors()).noneMatch(line -> line.matches(".*(Exception|Error|\\.(cq4|acks)' is damaged).*"));
        return child.output().stream()
                .filter(line -> line.endsWith(";"))
                .map(line -> line.substring(0, line.length() - 1))
                .toList();
    }

    private static void say(String line) {
        System.out.println(line + ";");
    }

    private static DurableOptions options(int life) {
        return (life % 3 == 2 ? Mail.PERIODIC : DurableOptions.defaults()).withQuota(QUOTA_BYTES);
    }

    private static String describe(Delivery delivery) {
        byte[] bytes = delivery.toByteArray();
        int number = ByteBuffer.wrap(bytes).getInt();
        boolean intact = Arrays.equals(bytes, content(delivery.tag(), number));
        return "got " + delivery.tag() + " " + number + " " + delivery.id() + (intact ? " intact" : " spoiled");
    }

    private static byte[] content(int tag, int number) {
        SplittableRandom random = new SplittableRandom(((long) tag << Integer.SIZE) + number);
        byte[] bytes =
                new byte[Integer.BYTES + (random.nextInt(200) == 0 ? MIB : random.nextInt(4 << random.nextInt(14)))];
        random.nextBytes(bytes);
        return ByteBuffer.wrap(bytes).putInt(number).array();
    }
}
