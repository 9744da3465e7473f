package io.tocl.os;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A whole file in memory. After {@link #close}, access throws. Any thread may call; interrupts are left pending. */
public final class Mapping implements AutoCloseable {
    private static final int ZEROS_BYTES = 64 * 1024;

    private final Arena arena;
    private final MemorySegment memory;

    private Mapping(Arena arena, MemorySegment memory) {
        this.arena = arena;
        this.memory = memory;
    }

    /** Creates and maps a private file of zeros. If that fails, no file is left. */
    public static Mapping create(Path file, long bytes) throws IOException {
        PrivateFiles.createFile(file);
        try {
            // Really written: touching a hole of a sparse file on a full tmpfs ends in SIGBUS.
            try (OutputStream out = new FileOutputStream(file.toFile())) {
                byte[] zeros = new byte[ZEROS_BYTES];
                for (long left = bytes; left > 0; left -= zeros.length) {
                    out.write(zeros, 0, (int) Math.min(left, zeros.length));
                }
            }
            return open(file);
        } catch (IOException e) {
            PrivateFiles.tryDelete(file);
            throw e;
        }
    }

    /** Maps a file that exists. */
    public static Mapping open(Path file) throws IOException {
        Arena arena = Arena.ofShared();
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try (FileChannel channel = FileChannel.open(
                        file, StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
                    return new Mapping(arena, channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size(), arena));
                } catch (ClosedByInterruptException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Returns the file's bytes. */
    public MemorySegment memory() {
        return memory;
    }

    @Override
    public void close() {
        Quietly.close(arena);
    }
}
