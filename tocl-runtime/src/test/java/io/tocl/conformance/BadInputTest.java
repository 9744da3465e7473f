package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Pieces;
import io.tocl.ToclException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Misuse is refused in one line that names the cause, and harms nothing. */
class BadInputTest extends OnEveryRoute {
    private final MemorySegment data = buffer(SMALL);

    @Test
    void negativeTags() throws Exception {
        sends(to, ANY_TAG).forEach(call -> assertRefused(call, "tag"));
        sends(to, Integer.MIN_VALUE).forEach(call -> assertRefused(call, "tag"));
        receives(-2).forEach(call -> assertRefused(call, "tag"));
        assertEmpty(sender, receiver);
    }

    @Test
    void aSendToAny() throws Exception {
        sends(Address.ANY, TAG).forEach(call -> assertRefused(call, "any"));
        assertEmpty(sender, receiver);
    }

    @Test
    void aClosedMailbox() {
        sender.close();
        receiver.close();
        sends(to, TAG).forEach(call -> assertRefused(call, "closed"));
        receives(TAG).forEach(call -> assertRefused(call, "closed"));
        assertRefused(() -> receiver.drain((source, tag, message) -> {}, 1), "closed");
        assertThat(sender.address()).isEqualTo(from);
    }

    @Test
    void aClosedProcess() {
        here.close();
        here.close();
        sends(to, TAG).forEach(call -> assertRefused(call, "closed"));
        assertRefused(here::enroll, "closed");
        assertRefused(() -> here.enroll("name"), "closed");
        assertRefused(() -> here.lookup("name", PATIENCE), "closed");
        assertRefused(() -> here.borrow(1), "closed");
    }

    @Test
    void aReadOnlyBufferTakesNoMessage() throws Exception {
        deliver(TAG, 1, SMALL);
        MemorySegment readOnly = data.asReadOnly();
        assertRefused(() -> receiver.receiveInto(from, TAG, readOnly), "read-only");
        assertRefused(() -> receiver.receiveInto(from, TAG, Pieces.of(buffer(1), readOnly)), "read-only");
        assertRefused(() -> receiver.receiveIntoAsync(from, TAG, readOnly).await(PATIENCE), "read-only");
        assertNext(receiver, 1, SMALL);
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, MIB})
    void memoryThatIsClosedOrAnotherThreadsMovesNoMessage(int size) throws Exception {
        deliver(TAG, 1, size);
        MemorySegment segment;
        try (Arena arena = Arena.ofConfined()) {
            segment = arena.allocate(size);
            cluster.run(() -> assertUnusable(segment)).await();
        }
        assertUnusable(segment);
        assertNext(receiver, 1, size);
        assertEmpty(sender, receiver);
    }

    private void assertUnusable(MemorySegment segment) {
        List<ThrowingCallable> calls =
                List.of(() -> sender.send(to, TAG, segment), () -> receiver.receiveInto(from, TAG, segment));
        for (ThrowingCallable call : calls) {
            assertThatThrownBy(call)
                    .isInstanceOfAny(ToclException.class, IllegalStateException.class, WrongThreadException.class);
        }
    }

    private List<ThrowingCallable> sends(Address target, int tag) {
        return List.of(
                () -> sender.send(target, tag, new byte[1]),
                () -> sender.send(target, tag, data),
                () -> sender.send(target, tag, Pieces.of(data)),
                () -> sender.send(target, tag, new byte[1], PATIENCE),
                () -> sender.send(target, tag, data, PATIENCE),
                () -> sender.sendAsync(target, tag, data).await(PATIENCE),
                () -> sender.sendAsync(target, tag, Pieces.of(data)).await(PATIENCE),
                () -> sender.sendConfirmed(target, tag, data),
                () -> sender.sendConfirmedAsync(target, tag, data).await(PATIENCE),
                () -> sender.prepareSend(target, tag, data).start().await(PATIENCE));
    }

    private List<ThrowingCallable> receives(int tag) {
        return List.of(
                () -> receiver.poll(from, tag, PATIENCE),
                () -> receiver.receive(from, tag),
                () -> receiver.receiveInto(from, tag, data),
                () -> receiver.receiveInto(from, tag, Pieces.of(data)),
                () -> receiver.receiveIntoAsync(from, tag, data).await(PATIENCE),
                () -> receiver.receiveIntoAsync(from, tag, Pieces.of(data)).await(PATIENCE),
                () -> receiver.prepareReceive(from, tag, data).start().await(PATIENCE),
                () -> receiver.probe(from, tag),
                () -> receiver.probeAsync(from, tag).await(PATIENCE));
    }
}
