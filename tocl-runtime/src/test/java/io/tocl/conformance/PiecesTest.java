package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Envelope;
import io.tocl.Pieces;
import io.tocl.Transfer;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Gathering sends and scattering receives, with unlike shapes on the two ends. */
class PiecesTest extends OnEveryRoute {
    /** Ways to lay out a message whose length is a multiple of 24. */
    enum Shape {
        WHOLE,
        UNEVEN_LIST,
        COLUMN_OF_LONGS,
        THREE_ROWS
    }

    /** The pieces, and the same memory as a list that the test can read and write. */
    private record Layout(Pieces pieces, List<MemorySegment> parts) {
        static Layout of(Shape shape, int size) {
            return switch (shape) {
                case WHOLE -> list(List.of(buffer(size)));
                case UNEVEN_LIST ->
                    list(List.of(
                            buffer(1),
                            buffer(0),
                            MemorySegment.ofArray(new byte[size / 3]),
                            buffer(size - size / 3 - 1)));
                case COLUMN_OF_LONGS -> strided(Long.BYTES, size / Long.BYTES);
                case THREE_ROWS -> strided(size / 3, 3);
            };
        }

        static Layout list(List<MemorySegment> parts) {
            return new Layout(Pieces.of(parts), parts);
        }

        static Layout strided(long block, long count) {
            long stride = block + 5;
            MemorySegment all = buffer(stride * count);
            return new Layout(
                    Pieces.strided(all, block, stride, count),
                    LongStream.range(0, count)
                            .mapToObj(i -> all.asSlice(i * stride, block))
                            .toList());
        }

        Pieces filled(long seed) {
            MemorySegment content = MemorySegment.ofArray(payload(seed, (int) pieces.length()));
            long at = 0;
            for (MemorySegment part : parts) {
                part.copyFrom(content.asSlice(at, part.byteSize()));
                at += part.byteSize();
            }
            return pieces;
        }

        MemorySegment gathered() {
            ByteBuffer content = ByteBuffer.allocate((int) pieces.length());
            parts.forEach(part -> content.put(part.asByteBuffer()));
            return MemorySegment.ofArray(content.array());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 24 * 500, 24 * 15_000})
    void everyShapeFillsEveryOther(int size) throws Exception {
        for (Shape out : Shape.values()) {
            Pieces data = Layout.of(out, size).filled(size);
            for (Shape in : Shape.values()) {
                Layout early = Layout.of(in, size);
                Transfer<Envelope> receive = receiver.receiveIntoAsync(from, TAG, early.pieces());
                sender.send(to, TAG, data);
                assertThat(receive.await(PATIENCE).length()).isEqualTo(size);
                assertPayload(early.gathered(), size, size);

                Layout late = Layout.of(in, size);
                Transfer<Void> send = sender.sendAsync(to, TAG, data);
                assertThat(receiver.receiveInto(from, TAG, late.pieces()).length())
                        .isEqualTo(size);
                send.await(PATIENCE);
                assertPayload(late.gathered(), size, size);
            }
        }
    }

    @Test
    void morePiecesThanOneSystemCallTakes() throws Exception {
        Layout out = Layout.strided(3000, 2048);
        Layout in = Layout.strided(4096, 1500);
        sender.sendAsync(to, TAG, out.filled(1));
        receiver.receiveInto(from, TAG, in.pieces());
        assertPayload(in.gathered(), 1, 3000 * 2048);
    }

    @Test
    void aShortMessageFillsTheFirstPiecesAndNoGap() throws Exception {
        MemorySegment into = buffer(10);
        sender.send(to, TAG, new byte[] {1, 2, 3});
        receiver.receiveInto(from, TAG, Pieces.strided(into, 2, 4, 3));
        assertThat(into.toArray(JAVA_BYTE)).containsExactly(1, 2, 0, 0, 3, 0, 0, 0, 0, 0);
    }

    @Test
    void piecesArriveAsOneMessage() throws Exception {
        sender.send(to, TAG, Pieces.of());
        sender.send(to, TAG, Layout.of(Shape.UNEVEN_LIST, MIB).filled(1));
        assertNext(receiver, 0, 0);
        assertNext(receiver, 1, MIB);
    }
}
