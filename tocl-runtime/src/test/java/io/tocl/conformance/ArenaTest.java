package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Envelope;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.testing.Payloads;
import io.tocl.testing.Traffic;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Memory that only one thread may touch, or that goes away while a transfer uses it. */
class ArenaTest extends OnEveryRoute {
    @Override
    Map<String, String> settings() {
        return Map.of("tocl.late.budget", "0");
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, LARGE})
    void anAsynchronousSendCopiesConfinedMemoryFirst(int size) throws Exception {
        Transfer<Void> send;
        try (Arena arena = Arena.ofConfined()) {
            send = sender.sendAsync(to, TAG, Payloads.write(arena.allocate(size), 1));
        }
        assertNext(receiver, 1, size);
        send.await(PATIENCE);
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, LARGE})
    void confinedMemoryIsFilledWhenItsOwnerAsks(int size) throws Exception {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment into = arena.allocate(size);
            Transfer<Envelope> awaited = receiver.receiveIntoAsync(from, TAG, into);
            assertRefused(awaited::toCompletableFuture, "confined");
            sender.sendAsync(to, TAG, nativePayload(1, size));
            awaited.await(PATIENCE);
            assertPayload(into, 1, size);

            Transfer<Envelope> polled = receiver.receiveIntoAsync(from, TAG, into);
            sender.sendAsync(to, TAG, nativePayload(2, size));
            until("the receive is done", polled::isDone);
            assertPayload(into, 2, size);
        }
    }

    @Test
    void closingTheArenaOfAnOpenSendFailsOnlyThatSend() throws Exception {
        cluster.allowUndelivered();
        Arena arena = Arena.ofShared();
        Transfer<Void> send = sender.sendAsync(to, TAG + 1, arena.allocate(LARGE));
        receiver.probeAsync(from, TAG + 1).await(PATIENCE);
        close(arena);
        Transfer<Envelope> receive = receiver.receiveIntoAsync(from, TAG + 1, buffer(LARGE));
        assertRefused(() -> send.await(PATIENCE));
        receive.cancel();
        assertRefused(() -> receive.await(PATIENCE));
        Traffic.exchange(sender, receiver);
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, LARGE})
    void closingTheArenaOfAnOpenReceiveFailsOnlyThatReceive(int size) throws Exception {
        cluster.allowUndelivered();
        Arena arena = Arena.ofShared();
        Transfer<Envelope> receive = receiver.receiveIntoAsync(from, TAG + 1, arena.allocate(size));
        close(arena);
        Transfer<Void> send = sender.sendAsync(to, TAG + 1, nativePayload(1, size));
        assertRefused(() -> receive.await(PATIENCE));
        Traffic.exchange(sender, receiver);
        end(send);
    }

    @Test
    void anArenaThatClosesWhileBytesMoveNeverYieldsAWrongMessage() throws Exception {
        cluster.allowUndelivered();
        Traffic.exchange(sender, receiver);
        Random random = new Random(2);
        MemorySegment content = nativePayload(1, LARGE);
        for (int round = 0; round < 8; round++) {
            boolean atSender = round % 2 == 0;
            int tag = TAG + 1 + round;
            Arena arena = Arena.ofShared();
            MemorySegment data = atSender ? arena.allocate(LARGE).copyFrom(content) : content;
            MemorySegment into = atSender ? buffer(LARGE) : arena.allocate(LARGE);
            Transfer<Envelope> receive = receiver.receiveIntoAsync(from, tag, into);
            Transfer<Void> send = sender.sendAsync(to, tag, data);
            LockSupport.parkNanos(random.nextLong(2_000_000));
            close(arena);
            end(send);
            if (end(receive) && atSender) {
                assertPayload(into, 1, LARGE);
            }
        }
        Traffic.exchange(sender, receiver);
    }

    /** An arena refuses to close for as long as a system call uses it. */
    private static void close(Arena arena) {
        until("the arena closes", () -> catchThrowable(arena::close) == null);
    }

    /** Brings a transfer to its end, and tells whether it succeeded. */
    private static boolean end(Transfer<?> transfer) {
        until("the transfer ends", () -> transfer.isDone() || transfer.cancel());
        Throwable failure = catchThrowable(transfer::await);
        if (failure != null) {
            assertThat(failure).isInstanceOf(ToclException.class);
        }
        return failure == null;
    }
}
