package io.tocl.failures;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.numberIn;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Very many threads and mailboxes in one process. */
class ManyThreadsTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Has 10,000 virtual threads wait, each in its own mailbox, and tells the parent their addresses. */
    public static final class Waiters implements Program {
        static final int COUNT = 10_000;

        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            MemorySegment addresses = buffer((long) COUNT * Address.BYTES);
            CountDownLatch started = new CountDownLatch(COUNT);
            List<Task<Void>> waiters = new ArrayList<>();
            for (long i = 0; i < COUNT; i++) {
                Mailbox mailbox = tocl.enroll();
                mailbox.address().writeTo(addresses, i * Address.BYTES);
                waiters.add(new Task<>(Threads.VIRTUAL, () -> {
                    started.countDown();
                    Traffic.echo(mailbox, 1);
                    return null;
                }));
            }
            started.await();
            tocl.enroll().send(tocl.lookup("parent", PATIENCE), TAG, addresses);
            for (Task<Void> waiter : waiters) {
                waiter.await();
            }
            tocl.close();
        }
    }

    /** Opens a million mailboxes, and has another process send each its own message. */
    public static final class Million implements Program {
        private static final int COUNT = 1_000_000;
        private static final int WAVE = 10_000;

        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            List<Mailbox> mailboxes = Stream.generate(tocl::enroll).limit(COUNT).toList();
            assertThat(counter(tocl, "mailboxes.open")).isEqualTo(COUNT);
            try (tocl;
                    Tocl other = Tocl.join(Cluster.NAME)) {
                Mailbox sender = other.enroll();
                for (int first = 0; first < COUNT; first += WAVE) {
                    List<Mailbox> wave = mailboxes.subList(first, first + WAVE);
                    Task<Boolean> served = new Task<>(Threads.VIRTUAL, () -> eachGetsItsOwn(wave));
                    for (Mailbox mailbox : wave) {
                        sender.send(
                                mailbox.address(), TAG, number(mailbox.address().thread()));
                    }
                    assertThat(served.await()).isTrue();
                }
            }
        }

        private static boolean eachGetsItsOwn(List<Mailbox> wave) throws InterruptedException {
            MemorySegment into = number(0);
            for (Mailbox mailbox : wave) {
                mailbox.receiveInto(Address.ANY, TAG, into);
                if (numberIn(into) != mailbox.address().thread()) {
                    return false;
                }
            }
            return true;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void tenThousandVirtualThreadsOnOneCarrierAreAllServed(Route route) throws Exception {
        Mailbox parent = cluster.join(route).enroll("parent");
        Child child = cluster.child(route, Waiters.class)
                .withFlags("-Djdk.virtualThreadScheduler.parallelism=1", "-Djdk.virtualThreadScheduler.maxPoolSize=1")
                .start();
        MemorySegment addresses = buffer((long) Waiters.COUNT * Address.BYTES);
        parent.receiveIntoAsync(Address.ANY, TAG, addresses).await(PATIENCE);
        List<Address> waiters = LongStream.range(0, Waiters.COUNT)
                .mapToObj(i -> Address.readFrom(addresses, i * Address.BYTES))
                .toList();
        for (Address waiter : waiters.reversed()) {
            parent.send(waiter, TAG, payload(waiter.thread(), SMALL));
        }
        for (Address waiter : waiters) {
            assertNext(parent, waiter, TAG, waiter.thread(), SMALL);
        }
        child.awaitSuccess();
    }

    @Test
    void aMillionMailboxesFitAModestHeap() throws Exception {
        cluster.child(Route.SAME_HOST, Million.class)
                .withFlags("-Xms768m", "-Xmx768m")
                .start()
                .awaitSuccess();
    }
}
