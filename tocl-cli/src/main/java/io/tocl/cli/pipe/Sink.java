package io.tocl.cli.pipe;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.tocl.cli.Commands.Misuse;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where received data goes. A regular file appears only when it is whole and on the disk. For one thread. */
final class Sink implements AutoCloseable {
    private record Draft(Path file, Path target, boolean replaces) {}

    private final FileOutputStream out;
    private final @Nullable Draft draft;
    private final byte[] buffer = new byte[256 * 1024];

    private Sink(FileOutputStream out, @Nullable Draft draft) {
        this.out = out;
        this.draft = draft;
    }

    /** With null, it is standard output. */
    static Sink open(@Nullable Path file, boolean force) throws IOException {
        if (file == null) {
            return new Sink(new FileOutputStream(FileDescriptor.out), null);
        }
        boolean exists = Files.exists(file);
        if (exists && !Files.isRegularFile(file)) {
            return new Sink(new FileOutputStream(file.toFile()), null);
        }
        if (exists && !force) {
            throw new Misuse(file + " exists; add --force to replace it");
        }
        Path target = exists ? file.toRealPath() : file.toAbsolutePath();
        Path draft =
                target.resolveSibling(".tocl-recv-" + ProcessHandle.current().pid());
        draft.toFile().deleteOnExit();
        try {
            Sink sink = new Sink(new FileOutputStream(draft.toFile()), new Draft(draft, target, force));
            if (exists && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
            }
            return sink;
        } catch (FileNotFoundException e) {
            throw new Misuse("cannot write " + file + ": its folder is missing or not writable");
        }
    }

    void write(MemorySegment data) throws IOException {
        for (long done = 0; done < data.byteSize(); done += buffer.length) {
            int bytes = (int) Math.min(buffer.length, data.byteSize() - done);
            MemorySegment.copy(data, ValueLayout.JAVA_BYTE, done, buffer, 0, bytes);
            out.write(buffer, 0, bytes);
        }
    }

    void commit() throws IOException {
        if (draft == null) {
            return;
        }
        out.getFD().sync();
        if (!draft.replaces && Files.exists(draft.target)) {
            throw new IOException("it has been made by another meanwhile");
        }
        Files.move(draft.file, draft.target, ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
