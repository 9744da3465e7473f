package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.BufferTooSmallException;
import io.tocl.Envelope;
import io.tocl.Pieces;
import io.tocl.Transfer;
import io.tocl.testing.Payloads;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every length arrives intact, from and into every kind of memory. */
class LengthTest extends OnEveryRoute {
    private static final int LONGEST = 2 * MIB + 1;
    private static final List<Integer> SIZES = IntStream.rangeClosed(0, 21)
            .flatMap(power -> IntStream.of((1 << power) - 1, 1 << power, (1 << power) + 1))
            .distinct()
            .boxed()
            .toList();

    @ParameterizedTest
    @EnumSource
    void segmentsAroundEachPowerOfTwo(Memory memory) throws Exception {
        cluster.run(() -> {
            try (Arena arena = memory.arena()) {
                MemorySegment reused = memory.allocate(arena, LONGEST);
                for (int size : SIZES) {
                    MemorySegment data = Payloads.write(reused.asSlice(0, size), size);
                    sender.send(to, TAG, size % 2 == 0 ? data : data.asReadOnly());
                }
            }
        });
        try (Arena arena = memory.arena()) {
            MemorySegment into = memory.allocate(arena, LONGEST + 1);
            for (int size : SIZES) {
                into.set(JAVA_BYTE, size, (byte) 42);
                assertThat(receiver.receiveInto(from, TAG, into)).isEqualTo(new Envelope(from, TAG, size));
                assertPayload(into.asSlice(0, size), size, size);
                assertThat(into.get(JAVA_BYTE, size))
                        .as("the byte after %d", size)
                        .isEqualTo((byte) 42);
            }
        }
        cluster.awaitThreads();
    }

    @Test
    void arraysAndLoansAroundEachPowerOfTwo() throws Exception {
        cluster.run(() -> {
            for (int size : SIZES) {
                byte[] data = payload(size, size);
                sender.send(to, TAG, data);
                Arrays.fill(data, (byte) 0);
                sender.send(to, TAG, loanOf(here, -size, size));
            }
        });
        for (int size : SIZES) {
            assertNext(receiver, size, size);
            assertNext(receiver, -size, size);
        }
        cluster.awaitThreads();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, LARGE})
    void aBufferThatIsTooSmallLeavesTheMessageInItsPlace(int size) throws Exception {
        Transfer<Envelope> early = receiver.receiveIntoAsync(from, TAG, buffer(size - 1));
        sender.sendAsync(to, TAG, nativePayload(1, size));
        sender.sendAsync(to, TAG, nativePayload(2, 0));
        assertTooSmall(() -> early.await(PATIENCE), size);
        assertTooSmall(() -> receiver.receiveInto(from, TAG, buffer(size - 1)), size);
        assertTooSmall(() -> receiver.receiveInto(from, TAG, Pieces.of(buffer(size - 1))), size);
        MemorySegment into = buffer(size);
        receiver.receiveInto(from, TAG, into);
        assertPayload(into, 1, size);
        assertNext(receiver, 2, 0);
    }

    @Test
    void aMessageThatIsTooLongForOneReceiveGoesToTheNext() throws Exception {
        Transfer<Envelope> narrow = receiver.receiveIntoAsync(from, TAG, buffer(1));
        Transfer<Envelope> wide = receiver.receiveIntoAsync(from, TAG, buffer(SMALL));
        deliver(TAG, 1, SMALL);
        assertTooSmall(() -> narrow.await(PATIENCE), SMALL);
        assertThat(wide.await(PATIENCE).length()).isEqualTo(SMALL);
    }

    private static void assertTooSmall(ThrowingCallable receive, long length) {
        assertThatThrownBy(receive)
                .isInstanceOfSatisfying(
                        BufferTooSmallException.class,
                        e -> assertThat(e.length()).isEqualTo(length));
    }
}
