package io.tocl.cli.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import tools.jackson.databind.json.JsonMapper;

/** Writes files so that a reader, or a command that is stopped, never finds half of one. */
public final class WholeFile {
    private WholeFile() {}

    /** Returns a value as the content of a JSON file. */
    public static byte[] json(Object value) {
        return (JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n").getBytes(UTF_8);
    }

    /** Refuses, before any work is done for it, a file that could not be written. */
    public static void checkWritable(String option, Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file) || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new Misuse(option + " " + file + ": name a file in a folder that exists and is writable");
        }
    }

    /** Refuses to write over a file that the command reads. */
    public static void checkDiffers(Path output, Path input) {
        try {
            if (Files.isSameFile(output, input)) {
                throw new Misuse(output + " is also read by this command; name another file to write");
            }
        } catch (IOException _) {
            // One of them does not exist.
        }
    }

    /** Makes or replaces a file. A link, a pipe or a device stays what it is, and is written through. */
    public static void write(Path file, byte[] content) {
        Path draft = file.resolveSibling(".tocl-" + ProcessHandle.current().pid() + ".draft");
        try {
            if (Files.isSymbolicLink(file) || (Files.exists(file) && !Files.isRegularFile(file))) {
                Files.write(file, content);
                return;
            }
            try {
                Files.write(draft, content, StandardOpenOption.CREATE_NEW);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new Failure("cannot write " + file + ": " + e, e);
        }
    }
}
