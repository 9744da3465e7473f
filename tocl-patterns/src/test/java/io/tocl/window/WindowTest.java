package io.tocl.window;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.numberIn;
import static io.tocl.testing.Payloads.write;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.group.Reduction;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Threads;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What a window promises, on each route. The owner never receives. */
@ParameterizedClass(name = "{0}")
@EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
class WindowTest {
    private static final int SIZE = 2 * MIB;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Parameter
    Route route;

    private final MemorySegment memory = buffer(SIZE);
    private Tocl owner;
    private Tocl holder;
    private Window window;
    private RemoteWindow remote;

    @BeforeEach
    void open() throws InterruptedException {
        owner = cluster.join(route);
        holder = cluster.join(route);
        window = Window.expose(owner, memory);
        remote = RemoteWindow.open(holder, window.key(Access.READ_WRITE), PATIENCE);
    }

    @AfterEach
    void nothingIsLeft() {
        remote.close();
        window.close();
        until("all mailboxes close", () -> counter(owner, "mailboxes.open") + counter(holder, "mailboxes.open") == 0);
    }

    @Test
    void putsAndGetsOfAllSizes() throws Exception {
        try (Mailbox user = owner.enroll();
                Arena arena = Arena.ofConfined()) {
            for (int size : new int[] {0, 1, 1025, Request.MAX_INLINE_BYTES, Request.MAX_INLINE_BYTES + 1, SIZE - 3}) {
                MemorySegment data = write(arena.allocate(size), size);
                remote.put(3, data);
                data.fill((byte) 0);
                remote.fence(PATIENCE);
                assertPayload(memory.asSlice(3, size), size, size);

                remote.get(3, data);
                assertPayload(data, size, size);
                remote.getAsync(3, data.fill((byte) 0)).await(PATIENCE);
                assertPayload(data, size, size);
            }
            assertThat(remote.size()).isEqualTo(SIZE);
            assertThat(user.probe(Address.ANY, Mailbox.ANY_TAG)).isNull();
        }
    }

    @Test
    void overlappingOperationsTakeEffectInOrder() throws Exception {
        record Read(Transfer<Void> transfer, MemorySegment actual, MemorySegment expected) {}
        MemorySegment model = buffer(SIZE);
        List<Read> reads = new ArrayList<>();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 300; i++) {
            int length = random.nextInt(1 << random.nextInt(8, 20));
            int offset = random.nextInt(256 * KIB);
            if (random.nextInt(3) > 0) {
                remote.putAsync(offset, nativePayload(i, length));
                write(model.asSlice(offset, length), i);
            } else {
                MemorySegment into = buffer(length);
                reads.add(new Read(
                        remote.getAsync(offset, into), into, buffer(length).copyFrom(model.asSlice(offset, length))));
            }
        }
        remote.fence(PATIENCE);

        assertThat(memory.mismatch(model)).isEqualTo(-1);
        for (Read read : reads) {
            read.transfer.toCompletableFuture().get();
            assertThat(read.actual.mismatch(read.expected)).isEqualTo(-1);
        }
    }

    @Test
    void atomicOperationsOfManyHoldersLoseNothing() throws Exception {
        Set<Long> tickets = ConcurrentHashMap.newKeySet();
        long[] ones = new long[5000];
        Arrays.fill(ones, 1);
        try (RemoteWindow own = RemoteWindow.open(owner, window.key(Access.READ_WRITE), PATIENCE)) {
            for (RemoteWindow handle : List.of(remote, remote, own, own)) {
                cluster.run(Threads.VIRTUAL, () -> {
                    for (int i = 0; i < 50; i++) {
                        tickets.add(handle.fetchAndAdd(0, 1));
                        handle.accumulate(8, MemorySegment.ofArray(ones), Reduction.LONG_SUM);
                        long guess = 0;
                        for (long seen; (seen = handle.compareAndSwap(8, guess, guess + 1)) != guess; ) {
                            guess = seen;
                        }
                    }
                });
            }
            cluster.awaitThreads();
        }
        assertThat(tickets).hasSize(200).allMatch(ticket -> ticket >= 0 && ticket < 200);
        assertThat(memory.get(JAVA_LONG_UNALIGNED, 8)).isEqualTo(400);
        assertThat(memory.asSlice(16, 4999 * 8).toArray(JAVA_LONG_UNALIGNED)).containsOnly(200);
    }

    @Test
    void aNotificationComesAfterAllEarlierWrites() throws Exception {
        remote.put(0, number(1));
        remote.fence(PATIENCE);
        assertThat(window.poll(Mailbox.ANY_TAG, Duration.ZERO)).isNull();

        remote.putAsync(MIB, nativePayload(1, MIB));
        remote.putNotify(8, number(2), 7);
        remote.putNotify(16, nativePayload(3, 100 * KIB), 0);

        assertThat(window.poll(7, PATIENCE)).isEqualTo(new Notification(holder.address(), 7, 8, 8));
        assertPayload(memory.asSlice(MIB), 1, MIB);
        assertThat(window.poll(Mailbox.ANY_TAG, PATIENCE))
                .isEqualTo(new Notification(holder.address(), 0, 16, 100 * KIB));
        assertPayload(memory.asSlice(16, 100 * KIB), 3, 100 * KIB);

        window.close();
        remote.fence(PATIENCE); // all that it wrote was carried out, so the owner's close is no failure
    }

    @Test
    void boundsAndRightsAreChecked() throws Exception {
        MemorySegment eight = number(1);
        for (long offset : new long[] {-8, SIZE, Long.MAX_VALUE - 7, Long.MIN_VALUE}) {
            assertRefused(() -> remote.put(offset, eight), "the window has " + SIZE);
            assertRefused(() -> remote.getAsync(offset, eight), "the window has");
            assertRefused(() -> remote.fetchAndAdd(offset, 1), "the window has");
        }
        assertRefused(() -> remote.accumulate(MIB, nativePayload(1, MIB + 8), Reduction.LONG_SUM), "the window has");
        assertRefused(() -> remote.compareAndSwap(4, 0, 1), "multiples of 8");
        assertRefused(() -> remote.accumulate(0, buffer(6), Reduction.INT_SUM), "multiples of 4");
        assertRefused(() -> remote.get(0, eight.asReadOnly()), "read-only");
        assertRefused(() -> remote.putNotify(0, eight, -1), "tag");
        try (RemoteWindow reader = RemoteWindow.open(holder, window.key(Access.READ), PATIENCE);
                RemoteWindow writer = RemoteWindow.open(holder, window.key(Access.WRITE), PATIENCE)) {
            assertRefused(() -> reader.put(0, eight), "put needs a key for WRITE");
            assertRefused(() -> reader.accumulate(0, eight, Reduction.LONG_SUM), "WRITE");
            assertRefused(() -> writer.get(0, eight), "only for WRITE");
            assertRefused(() -> writer.fetchAndAdd(0, 1), "READ_WRITE");
            assertThat(reader.access()).isEqualTo(Access.READ);
        }
        WindowKey key = window.key(Access.READ);
        assertRefused(
                () -> RemoteWindow.open(holder, new WindowKey(key.window(), key.secret() + 1), PATIENCE),
                "no such key");
        remote.fence(PATIENCE);
        assertThat(memory.mismatch(buffer(SIZE))).isEqualTo(-1);
    }

    @Test
    void aClosedWindowIsLeftAloneAndNoWriteIsLostSilently() throws Exception {
        WindowKey key = window.key(Access.READ);
        window.close();

        assertThatThrownBy(() -> {
                    remote.put(0, nativePayload(1, SMALL));
                    remote.fence(PATIENCE);
                })
                .isInstanceOf(PeerLostException.class)
                .hasMessageEndingWith("is closed");
        assertThatThrownBy(() -> remote.put(0, nativePayload(1, MIB))).isInstanceOf(PeerLostException.class);
        assertThatThrownBy(() -> remote.get(0, buffer(8))).isInstanceOf(PeerLostException.class);
        assertThatThrownBy(() -> remote.fetchAndAdd(0, 1)).isInstanceOf(PeerLostException.class);
        assertThatThrownBy(() -> RemoteWindow.open(holder, key, PATIENCE)).isInstanceOf(PeerLostException.class);
        assertRefused(() -> window.poll(0, PATIENCE), "closed");
        assertThat(memory.mismatch(buffer(SIZE))).isEqualTo(-1);
    }

    @Test
    void theCloseOfAHandleCompletesItsWrites() throws Exception {
        remote.putAsync(8, nativePayload(1, MIB));
        remote.put(0, number(5));
        remote.close();

        assertThat(numberIn(memory)).isEqualTo(5);
        assertPayload(memory.asSlice(8, MIB), 1, MIB);
        assertRefused(() -> remote.put(0, number(1)), "handle", "closed");
    }

    @Test
    void anArenaThatIsClosedUnderItsWindowIsReported() throws Exception {
        Arena arena = Arena.ofShared();
        try (Window doomed = Window.expose(owner, arena.allocate(JAVA_LONG));
                RemoteWindow handle = RemoteWindow.open(holder, doomed.key(Access.WRITE), PATIENCE)) {
            arena.close();
            handle.put(0, number(1));
            assertThatThrownBy(() -> handle.fence(PATIENCE)).hasMessageContaining("closed the arena");
        }
    }
}
