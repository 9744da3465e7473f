package io.tocl.durable;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tocl.ToclException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** A fuzz target: any bytes as a manifest, with the right length and checksum around them. */
public final class ManifestFuzz {
    private ManifestFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        readFolder(input, new byte[0]);
    }

    /** Reads all of a folder with this manifest and this first segment. Only a {@link ToclException} may come of it. */
    static void readFolder(byte[] manifest, byte[] segment) {
        ByteBuffer sealed = ByteBuffer.allocate(manifest.length + 16).order(ByteOrder.LITTLE_ENDIAN);
        sealed.put("\1ToCLdur".getBytes(US_ASCII)).putInt(manifest.length + 12).put(manifest);
        CRC32C crc = new CRC32C();
        crc.update(sealed.slice(0, sealed.position()));
        sealed.putInt((int) crc.getValue());
        try {
            Path folder = Files.createTempDirectory("tocl-fuzz");
            Path manifestFile = Files.write(folder.resolve("manifest.1"), sealed.array());
            Path segmentFile = Files.write(folder.resolve("19700101F.cq4"), segment);
            try (Journal journal = Journal.read(folder)) {
                Stream.generate(journal::next)
                        .takeWhile(Objects::nonNull)
                        .filter(message -> message.length() < 4 << 20)
                        .forEach(StoredMessage::toByteArray);
            } catch (ToclException _) {
                // As documented.
            } finally {
                Files.delete(manifestFile);
                Files.delete(segmentFile);
                Files.delete(folder);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
