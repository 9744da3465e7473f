package io.tocl.durable;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Where the queues of an outbox lie: each in a folder that is called after a hash of its receiver's name. */
final class OutboxFolder {
    private static final int HASH_BYTES = 16;
    private static final Pattern QUEUE = Pattern.compile("to-\\p{XDigit}{" + 2 * HASH_BYTES + "}");

    private OutboxFolder() {}

    static Path queueFor(Path outbox, String receiver) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(receiver.getBytes(UTF_8));
            return outbox.resolve("to-" + HexFormat.of().formatHex(hash, 0, HASH_BYTES));
        } catch (NoSuchAlgorithmException e) {
            throw new LinkageError("every JVM has SHA-256", e);
        }
    }

    static List<Path> queues(Path outbox) throws IOException {
        return Disk.list(outbox).stream()
                .filter(folder -> QUEUE.matcher(Disk.nameOf(folder)).matches())
                .toList();
    }
}
