package io.tocl.rail.aeron;

import io.aeron.logbuffer.LogBufferDescriptor;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The terms of one log as memory segments, each made once. They do not notice when Aeron unmaps the log, so use one only
 * within a claim or a poll. One thread calls at a time.
 */
final class TermViews {
    private final @Nullable ByteBuffer[] terms = new ByteBuffer[LogBufferDescriptor.PARTITION_COUNT];
    private final MemorySegment[] views = new MemorySegment[LogBufferDescriptor.PARTITION_COUNT];

    /** Returns the term in which {@code part} lies, at its {@link DirectBuffer#wrapAdjustment}. */
    @SuppressWarnings("ReferenceEquality") // equal buffers are those of equal content
    MemorySegment of(DirectBuffer part) {
        ByteBuffer term = part.byteBuffer();
        int i = 0;
        while (terms[i] != term) {
            if (terms[i] == null) {
                terms[i] = term;
                views[i] = MemorySegment.ofBuffer(term.duplicate().clear());
            } else {
                i++;
            }
        }
        return views[i];
    }
}
