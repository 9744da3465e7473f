package io.tocl.os;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.tocl.spi.Span;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Copies into memory that another processor has read last. The JVM's own copy fetches each such cache line before it
 * overwrites it. The C library's need not, and is three times as fast between cores that share no cache. Any thread may
 * call.
 */
public final class Copier {
    /** From here on, the C library moves whole cache lines. */
    public static final int MIN_BULK_BYTES = 2048;

    /** A native call holds up the garbage collector, so it must be short. */
    private static final int MAX_BULK_BYTES = 1 << 20;
    /** Linking costs about 100 ms of processor time, which only steady traffic repays. */
    private static final long LINK_AFTER_BYTES = 8L << 20;

    private static final AtomicBoolean LINKING = new AtomicBoolean();
    private static volatile boolean linked;

    private final boolean nativeCalls;
    /** Racy, since it only has to grow. */
    private long slowBytes;

    /** Makes one that uses only the JVM's copy unless {@code nativeCalls}. */
    public Copier(boolean nativeCalls) {
        this.nativeCalls = nativeCalls && ADDRESS.byteSize() == Long.BYTES;
    }

    /** Like {@link MemorySegment#copy(MemorySegment, long, MemorySegment, long, long)}, for no mapped file. */
    public void copy(MemorySegment from, long fromOffset, MemorySegment to, long toOffset, long bytes) {
        if (bytes >= MIN_BULK_BYTES && bytes <= MAX_BULK_BYTES && isReady(bytes)) {
            Memcpy.copy(to.asSlice(toOffset, bytes), from.asSlice(fromOffset, bytes), bytes);
        } else {
            MemorySegment.copy(from, fromOffset, to, toOffset, bytes);
        }
    }

    /** Like {@link Span#read}. */
    public void copy(Span from, long fromOffset, MemorySegment to, long toOffset, long bytes) {
        // A fault in a mapped file is an error in the JVM's copy, but ends the process in the C library's.
        if (from.isMapped() || from.pieces() > from.length() / MIN_BULK_BYTES) {
            from.read(fromOffset, to, toOffset, bytes);
            return;
        }
        for (long done = 0; done < bytes; ) {
            MemorySegment piece = from.piece(fromOffset + done, bytes - done);
            copy(piece, 0, to, toOffset + done, piece.byteSize());
            done += piece.byteSize();
        }
    }

    private boolean isReady(long bytes) {
        if (linked || !nativeCalls) {
            return nativeCalls;
        }
        slowBytes += bytes;
        if (slowBytes > LINK_AFTER_BYTES && LINKING.compareAndSet(false, true)) {
            Thread.ofPlatform().name("tocl-link").daemon().start(Copier::link);
        }
        return false;
    }

    private static void link() {
        linked = Memcpy.HANDLE != null;
    }

    private static final class Memcpy {
        static final @Nullable MethodHandle HANDLE = find();

        static void copy(MemorySegment to, MemorySegment from, long bytes) {
            try {
                if (HANDLE != null) {
                    HANDLE.invokeExact(to, from, bytes);
                }
            } catch (RuntimeException | Error e) {
                throw e;
            } catch (Throwable e) {
                throw new LinkageError("memcpy", e);
            }
        }

        @SuppressWarnings("restricted")
        private static @Nullable MethodHandle find() {
            try {
                Linker linker = Linker.nativeLinker();
                return linker.downcallHandle(
                        linker.defaultLookup().findOrThrow("memcpy"),
                        FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, JAVA_LONG),
                        Linker.Option.critical(true));
            } catch (RuntimeException absentOrDenied) {
                return null;
            }
        }
    }
}
