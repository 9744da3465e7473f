package io.tocl.registry;

import io.tocl.os.PrivateFiles;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Small file operations. They use streams, which an interrupt does not close as it does channels. */
final class Disk {
    private static final String[] NONE = {};

    private Disk() {}

    /** Returns the first {@code limit} bytes of a file. */
    static byte[] read(Path file, int limit) throws IOException {
        try (InputStream in = new FileInputStream(file.toFile())) {
            return in.readNBytes(limit);
        }
    }

    /** Writes a new file that only this user can read. */
    static void write(Path file, byte[] content) throws IOException {
        PrivateFiles.createFile(file);
        try (OutputStream out = new FileOutputStream(file.toFile())) {
            out.write(content);
        }
    }

    /** Renames in one step. A folder replaces an empty folder, and never one that holds something. */
    static void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Returns the names in a folder; none if it is missing or no folder. */
    static String[] list(Path folder) {
        String[] names = folder.toFile().list();
        return names == null ? NONE : names;
    }

    /** Deletes {@code name} in {@code folder} with all below it, as far as it can. Never follows a link. */
    static void deleteTree(Path folder, String name) {
        try {
            Path path = folder.resolve(name);
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                for (String child : list(path)) {
                    deleteTree(path, child);
                }
            }
            PrivateFiles.tryDelete(path);
        } catch (InvalidPathException foreign) {
            // This locale cannot spell the name, so the file is none of ours.
        }
    }
}
