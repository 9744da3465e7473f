package io.tocl.durable;

import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** What the tests of durable mail share. */
final class Mail {
    static final DurableOptions PERIODIC = DurableOptions.defaults().withSync(DurableOptions.Sync.PERIODIC);

    /** Its segments are full at 128 KiB. */
    static final DurableOptions TIGHT = DurableOptions.defaults().withQuota(MIB);

    static final String[] FLAGS = Stream.of("java.lang", "java.lang.reflect", "sun.nio.ch", "jdk.internal.ref")
            .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED")
            .toArray(String[]::new);

    private Mail() {}

    /** Sends the payloads from {@code from} to just before {@code to}, each with its number as the tag. */
    static void send(DurableSender out, String receiver, int from, int to, int size) throws InterruptedException {
        CompletableFuture<Void> last = CompletableFuture.completedFuture(null);
        for (int i = from; i < to; i++) {
            last = out.sendAsync(receiver, i, payload(i, size));
        }
        last.join();
    }

    /** Takes and acknowledges what {@link #send} has sent. */
    static void take(DurableMailbox in, int from, int to, int size) throws InterruptedException {
        for (int i = from; i < to; i++) {
            expect(in, i, size).acknowledge();
        }
    }

    static Delivery expect(DurableMailbox in, int number, int size) throws InterruptedException {
        Delivery next = in.poll(PATIENCE);
        assertIs(next, number, size);
        return next;
    }

    static void assertIs(StoredMessage message, int number, int size) {
        assertThat(message).as("message %d", number).isNotNull();
        assertThat(message.tag()).isEqualTo(number);
        assertPayload(MemorySegment.ofArray(message.toByteArray()), number, size);
    }

    static List<StoredMessage> read(Path folder) {
        try (Journal journal = Journal.read(folder)) {
            return Stream.generate(journal::next).takeWhile(Objects::nonNull).toList();
        }
    }

    /** Lists the files with this ending in a folder and those in it, while its owner may delete some. */
    static List<Path> files(Path folder, String ending) {
        return Stream.ofNullable(folder.toFile().listFiles())
                .flatMap(Stream::of)
                .flatMap(file -> file.isDirectory() ? files(file.toPath(), ending).stream() : Stream.of(file.toPath()))
                .filter(file ->
                        file.toString().endsWith(ending) && !file.toString().contains("appender"))
                .sorted()
                .toList();
    }

    /** Copies a folder. Of one that is in use but at rest, the copy is what a kill would leave. */
    static Path copy(Path from, Path to) throws IOException {
        for (Path file : files(from, "")) {
            if (!file.endsWith("lock")) {
                Path target = to.resolve(from.relativize(file).toString());
                Files.createDirectories(target.getParent());
                Files.copy(file, target);
            }
        }
        return to;
    }

    /** Returns where a payload lies in a file. */
    static int find(Path file, int number, int size) throws IOException {
        String content = new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1);
        int at = content.indexOf(new String(payload(number, size), StandardCharsets.ISO_8859_1));
        assertThat(at).isPositive();
        return at;
    }

    static void overwrite(Path file, long at, byte[] bytes) throws IOException {
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
            open.seek(at);
            open.write(bytes);
        }
    }

    static void flip(Path file, int at) throws IOException {
        overwrite(file, at, new byte[] {(byte) ~Files.readAllBytes(file)[at]});
    }
}
