package io.tocl.registry;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tocl.ToclException;
import io.tocl.os.Entropy;
import io.tocl.os.PrivateFiles;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads a cluster's secret, or makes it. Any thread may call. */
final class Secrets {
    private static final int MIN_BYTES = 16;
    private static final int MAX_BYTES = 64 * 1024;
    private static final String VERSION = "1:";
    private static final int RANDOM_BYTES = 32;
    private static final String CURE = "; point tocl.secret.file at a readable file of " + MIN_BYTES + " to "
            + MAX_BYTES + " bytes, such as the output of 'openssl rand -hex 32'";

    private Secrets() {}

    /** Reads the file that the user named. */
    static byte[] read(Path file) {
        byte[] content;
        try {
            content = Disk.read(file, MAX_BYTES + 1);
        } catch (IOException e) {
            throw new ToclException("cannot read the secret (" + OneLine.escape(e) + ")" + CURE, e);
        }
        byte[] secret = stripTrailing(content);
        if (content.length > MAX_BYTES || secret.length < MIN_BYTES) {
            throw new ToclException("the secret in " + OneLine.quote(file) + " is too "
                    + (content.length > MAX_BYTES ? "long" : "short") + CURE);
        }
        return secret;
    }

    /**
     * Returns the secret in a cluster's folder. It is claimed like a name (see {@link NameFolders}), so of several
     * makers one wins, and a damaged one is replaced without a race.
     */
    static byte[] readOrMake(ClusterFolder cluster, long process) throws IOException {
        IOException failure = new IOException("it keeps disappearing");
        for (int attempt = 0; attempt < ClusterFolder.ATTEMPTS; attempt++) {
            try {
                byte[] secret = readMade(cluster.secret());
                if (secret != null) {
                    return secret;
                }
                make(cluster, process);
            } catch (IOException e) {
                failure = e; // most likely another process was first
            }
        }
        throw failure;
    }

    private static byte @Nullable [] readMade(Path folder) throws IOException {
        if (!Files.isSymbolicLink(folder)) {
            for (String file : Disk.list(folder)) {
                Path path = folder.resolve(file);
                if (file.length() == FileNames.ID_CHARS && FileNames.hasId(file, 0) && !Files.isDirectory(path)) {
                    byte[] secret = stripTrailing(Disk.read(path, MAX_BYTES));
                    String text = new String(secret, US_ASCII);
                    if (text.startsWith(VERSION)) {
                        if (secret.length == VERSION.length() + 2 * RANDOM_BYTES) {
                            return secret;
                        }
                    } else if (text.matches("(?s)[0-9]+:.*")) {
                        // Replacing it would cut off the processes that use it.
                        throw new ToclException("the secret in " + OneLine.quote(folder)
                                + " is of another version of ToCL; run one version in a cluster,"
                                + " and delete that folder if no process uses it");
                    }
                }
                Disk.deleteTree(folder, file);
            }
        }
        PrivateFiles.tryDelete(folder);
        return null;
    }

    private static void make(ClusterFolder cluster, long process) throws IOException {
        Path draft = cluster.newDraft(process);
        try {
            String text = VERSION + HexFormat.of().formatHex(Entropy.bytes(RANDOM_BYTES)) + "\n";
            PrivateFiles.createFolders(draft);
            Disk.write(draft.resolve(FileNames.ofId(Entropy.id())), text.getBytes(US_ASCII));
            Disk.rename(draft, cluster.secret());
        } finally {
            cluster.discard(draft);
        }
    }

    private static byte[] stripTrailing(byte[] content) {
        int length = content.length;
        while (length > 0 && " \t\r\n".indexOf(content[length - 1]) >= 0) {
            length--;
        }
        return Arrays.copyOf(content, length);
    }
}
