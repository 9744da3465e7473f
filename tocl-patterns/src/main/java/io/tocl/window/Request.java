package io.tocl.window;

import static io.tocl.window.Protocol.INT;
import static io.tocl.window.Protocol.LONG;

import io.tocl.ToclException;
import io.tocl.group.Reduction;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One operation on a window. Both ends check it: the handle for a prompt error, the owner because it must.
 *
 * <pre>
 *    0  kind     4  detail     8  number     16  offset     24  length     32  the data, unless it follows apart
 * </pre>
 *
 * @param detail a put's tag for its notification, or {@link #SILENT}; the ordinal of an accumulation's reduction
 */
@SuppressWarnings("EnumOrdinal") // the kinds and the reductions only grow at their ends
record Request(Kind kind, int detail, long offset, long length) {
    static final int BYTES = 32;
    /** So much data travels with its request. Together they fit one record of a ring in shared memory. */
    static final int MAX_INLINE_BYTES = 16 * 1024 - BYTES;

    static final int SILENT = -1;
    static final Request FENCE = new Request(Kind.FENCE, 0, 0, 0);

    private static final List<Kind> KINDS = List.of(Kind.values());
    private static final List<Reduction> REDUCTIONS = List.of(Reduction.values());

    /** What is asked, and the access that it needs. */
    enum Kind {
        PUT("put", Access.WRITE),
        GET("get", Access.READ),
        ACCUMULATE("accumulate", Access.WRITE),
        /** The data is the addend. */
        FETCH_AND_ADD("fetchAndAdd", Access.READ_WRITE),
        /** The data is the expected value and the new one. */
        COMPARE_AND_SWAP("compareAndSwap", Access.READ_WRITE),
        FENCE("fence", null);

        private final String method;
        private final @Nullable Access needs;

        Kind(String method, @Nullable Access needs) {
            this.method = method;
            this.needs = needs;
        }
    }

    static Request accumulate(long offset, long length, Reduction reduction) {
        return new Request(Kind.ACCUMULATE, reduction.ordinal(), offset, length);
    }

    /** Reads a message, which must have just the data that its kind calls for. */
    static Request readFrom(MemorySegment message) {
        int kind = message.byteSize() < BYTES ? -1 : message.get(INT, 0);
        if (kind >= 0 && kind < KINDS.size()) {
            Request request =
                    new Request(KINDS.get(kind), message.get(INT, 4), message.get(LONG, 16), message.get(LONG, 24));
            if (request.isWellFormed() && message.byteSize() - BYTES == request.inlineBytes()) {
                return request;
            }
        }
        throw new ToclException("a request is malformed; do both ends have the same version of ToCL?");
    }

    static long numberOf(MemorySegment message) {
        return message.get(LONG, 8);
    }

    void writeTo(MemorySegment message, long number) {
        message.set(INT, 0, kind.ordinal());
        message.set(INT, 4, detail);
        message.set(LONG, 8, number);
        message.set(LONG, 16, offset);
        message.set(LONG, 24, length);
    }

    /** Tells whether it is a put whose data is a message of its own, which flows straight into the window. */
    boolean isLongPut() {
        return kind == Kind.PUT && length > MAX_INLINE_BYTES;
    }

    Reduction reduction() {
        return REDUCTIONS.get(detail);
    }

    /** Returns it, unless it exceeds the access or the window. */
    Request checked(Access access, long windowBytes) {
        if (kind.needs != null && !access.covers(kind.needs)) {
            throw new ToclException(
                    kind.method + " needs a key for " + kind.needs + ", and this one is only for " + access);
        }
        if (offset < 0 || length < 0 || offset > windowBytes - length) {
            throw new ToclException("cannot " + kind.method + " " + length + " bytes at the offset " + offset
                    + ": the window has " + windowBytes + " bytes");
        }
        int elementBytes = switch (kind) {
            case ACCUMULATE -> reduction().elementBytes();
            case FETCH_AND_ADD, COMPARE_AND_SWAP -> Long.BYTES;
            case PUT, GET, FENCE -> 1;
        };
        if (offset % elementBytes != 0 || length % elementBytes != 0) {
            throw new ToclException(kind.method + " needs an offset and a length that are multiples of " + elementBytes
                    + ", not " + offset + " and " + length);
        }
        return this;
    }

    private boolean isWellFormed() {
        return switch (kind) {
            case ACCUMULATE -> detail >= 0 && detail < REDUCTIONS.size();
            case FETCH_AND_ADD, COMPARE_AND_SWAP -> length == Long.BYTES;
            case PUT, GET, FENCE -> detail >= SILENT;
        };
    }

    private long inlineBytes() {
        return switch (kind) {
            case PUT -> isLongPut() ? 0 : length;
            case ACCUMULATE, FETCH_AND_ADD -> length;
            case COMPARE_AND_SWAP -> 2 * length;
            case GET, FENCE -> 0;
        };
    }
}
