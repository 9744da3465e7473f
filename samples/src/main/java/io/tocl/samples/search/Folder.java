package io.tocl.samples.search;

import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Reads one shard's share of a folder and its subfolders. */
final class Folder {
    /** Takes the files that hold text. */
    @FunctionalInterface
    interface Sink {
        void accept(String name, String text) throws IOException;
    }

    private final Path root;
    private final int shard;
    private final int shards;

    Folder(Path root, int shard, int shards) {
        this.root = root;
        this.shard = shard;
        this.shards = shards;
    }

    /** Passes on the share's texts in the order of their names, and tells what became of all its files. */
    Inventory read(Sink sink) throws IOException {
        Inventory inventory = Inventory.EMPTY;
        for (Path file : list()) {
            inventory = inventory.plus(read(file, sink));
        }
        return inventory;
    }

    private Inventory read(Path file, Sink sink) throws IOException {
        Optional<String> text;
        try {
            checkRegular(file);
            text = TextFiles.read(file);
        } catch (IOException e) {
            return Inventory.ofUnreadable(name(file), reason(e));
        }
        if (text.isEmpty()) {
            return Inventory.ofBinary(name(file));
        }
        sink.accept(name(file), text.get());
        return Inventory.ONE_INDEXED;
    }

    /** A file's name alone chooses its shard. So a shard that starts again overlaps no other, whatever has changed. */
    private List<Path> list() throws IOException {
        List<Path> files = new ArrayList<>();
        Files.walkFileTree(root, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                return add(file);
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
                if (file.equals(root)) {
                    throw new IOException("cannot read " + root + ": " + reason(failure), failure);
                }
                return add(file); // reading it fails too, and that is reported
            }

            private FileVisitResult add(Path file) {
                if (Math.floorMod(name(file).hashCode(), shards) == shard) {
                    files.add(file);
                }
                return FileVisitResult.CONTINUE;
            }
        });
        files.sort(Comparator.comparing(this::name));
        return files;
    }

    /** Reading a pipe or a device might never end. */
    private static void checkRegular(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (attributes.isDirectory()) {
            throw new IOException(
                    Files.isSymbolicLink(file) ? "a link to a folder, not followed" : "a folder that cannot be listed");
        }
        if (!attributes.isRegularFile()) {
            throw new IOException("not a regular file");
        }
    }

    private String name(Path file) {
        return root.relativize(file).toString().replace(File.separatorChar, '/');
    }

    private static String reason(IOException failure) {
        return switch (failure) {
            case AccessDeniedException _ -> "permission denied";
            case NoSuchFileException _ -> "no such file, or a broken link";
            case FileSystemException e when e.getReason() != null -> e.getReason();
            default -> String.valueOf(failure.getMessage());
        };
    }
}
