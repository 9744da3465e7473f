package io.tocl.os;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Copies from another process's memory by Linux's {@code process_vm_readv}. One thread uses an instance at a time. */
public final class CrossSpace {
    /** The most pieces that one read may gather. */
    public static final int MAX_PIECES = 1000;

    private static final int IOVEC_BYTES = 16;

    private final MemorySegment local = Arena.ofAuto().allocate(IOVEC_BYTES, Long.BYTES);
    private final MemorySegment remote = Arena.ofAuto().allocate((long) MAX_PIECES * IOVEC_BYTES, Long.BYTES);
    private int pieces;

    /** Tells whether this system has the call at all. That costs nothing, unlike the first read. */
    public static boolean exists() {
        return "Linux".equals(System.getProperty("os.name")) && ADDRESS.byteSize() == Long.BYTES;
    }

    /** Adds a piece of the other process's memory to the next read. */
    public void gather(long address, long bytes) {
        remote.setAtIndex(JAVA_LONG, 2L * pieces, address);
        remote.setAtIndex(JAVA_LONG, 2L * pieces + 1, bytes);
        pieces++;
    }

    /**
     * Fills native memory with the gathered pieces.
     *
     * @return false if the call is refused or reads less
     * @throws IllegalStateException if the arena of {@code into} is closed
     */
    public boolean read(long pid, MemorySegment into) {
        long count = pieces;
        pieces = 0;
        MethodHandle call = Call.HANDLE;
        if (call == null) {
            return false;
        }
        local.setAtIndex(JAVA_LONG, 0, into.address());
        local.setAtIndex(JAVA_LONG, 1, into.byteSize());
        try {
            return (long) call.invokeExact((int) pid, local, 1L, remote, count, 0L, into) == into.byteSize();
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new LinkageError("process_vm_readv", e);
        }
    }

    /** Linked at the first read, since that takes about 100 ms. */
    private static final class Call {
        static final @Nullable MethodHandle HANDLE = link();

        @SuppressWarnings("restricted")
        private static @Nullable MethodHandle link() {
            // The C function ignores a seventh argument. Passing the destination there keeps its arena from closing
            // while the kernel writes to it.
            FunctionDescriptor signature = FunctionDescriptor.of(
                    JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, ADDRESS, JAVA_LONG, JAVA_LONG, ADDRESS);
            try {
                Linker linker = Linker.nativeLinker();
                return linker.downcallHandle(linker.defaultLookup().findOrThrow("process_vm_readv"), signature);
            } catch (RuntimeException absentOrDenied) {
                return null;
            }
        }
    }
}
