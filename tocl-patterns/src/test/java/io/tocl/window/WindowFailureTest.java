package io.tocl.window;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.numberIn;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Windows with slow rails, and with owners and holders that stall or die. */
class WindowFailureTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Exposes memory, and prints the key. */
    public static final class Owner implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            System.out.println(Window.expose(tocl, buffer(4 * MIB)).key(Access.READ_WRITE));
            Program.sayAndStay("exposed");
        }
    }

    /** Puts and gets until it is killed. */
    public static final class Holder implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            RemoteWindow remote = RemoteWindow.open(tocl, WindowKey.parse(arguments.getFirst()), PATIENCE);
            MemorySegment data = buffer(4 * MIB);
            while (true) {
                remote.putNotify(8, data, 0);
                remote.get(8, data);
            }
        }
    }

    @Test
    void aFenceAndANotificationDoNotOvertakeDataOnSlowRails() throws Exception {
        cluster.set("tocl.rails", "tcp:127.0.0.1;rate=100Mbit,udp:127.0.0.2;rate=100Mbit;delay=15ms");
        Tocl owner = cluster.join(Route.OTHER_HOST);
        MemorySegment memory = buffer(2 * MIB + 8);
        try (Window window = Window.expose(owner, memory);
                RemoteWindow remote =
                        RemoteWindow.open(cluster.join(Route.OTHER_HOST), window.key(Access.WRITE), PATIENCE)) {
            remote.putAsync(8, nativePayload(1, 2 * MIB));
            remote.fence(PATIENCE);
            assertPayload(buffer(2 * MIB).copyFrom(memory.asSlice(8)), 1, 2 * MIB);

            remote.putAsync(8, nativePayload(2, 2 * MIB));
            remote.putNotify(0, number(1), 0);
            assertThat(window.poll(0, PATIENCE)).isNotNull();
            assertPayload(buffer(2 * MIB).copyFrom(memory.asSlice(8)), 2, 2 * MIB);
        }
        assertThat(List.of(0, 1)).allMatch(rail -> counter(owner, "rail." + rail + ".received.bytes") > MIB / 8);
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void anOwnerStallsGoesOnAndIsKilled(Route route) throws Exception {
        Child owner = cluster.child(route, Owner.class).start();
        Tocl tocl = cluster.join(route);
        owner.awaitLine("exposed");
        WindowKey key = WindowKey.parse(owner.output().get(1));
        RemoteWindow remote = RemoteWindow.open(tocl, key, PATIENCE);

        owner.freeze();
        remote.put(2 * MIB, number(7)); // complete here, and not there
        assertThatThrownBy(() -> remote.fence(MOMENT)).isInstanceOf(ToclTimeoutException.class);
        assertThatThrownBy(() -> RemoteWindow.open(tocl, key, MOMENT)).isInstanceOf(ToclTimeoutException.class);
        cluster.run(() -> remote.putNotify(0, nativePayload(1, MIB), 0)).assertWaitsUntilInterrupted();
        cluster.run(() -> remote.get(0, buffer(MIB))).assertWaitsUntilInterrupted();
        cluster.run(() -> remote.fetchAndAdd(8, 0)).assertWaitsUntilInterrupted();
        assertThat(remote.putAsync(0, nativePayload(2, MIB)).cancel()).isTrue();
        assertThat(remote.getAsync(0, buffer(MIB)).cancel()).isTrue();
        remote.put(0, number(9)); // over what the puts that were given up may leave
        remote.putAsync(MIB, nativePayload(3, MIB));
        owner.thaw();

        remote.fence(PATIENCE);
        MemorySegment seen = buffer(3 * MIB);
        remote.get(0, seen);
        assertThat(numberIn(seen)).isEqualTo(9);
        assertPayload(seen.asSlice(MIB, MIB), 3, MIB);
        assertThat(numberIn(seen.asSlice(2 * MIB))).isEqualTo(7);

        owner.freeze();
        remote.put(0, number(8));
        Transfer<Void> get = remote.getAsync(0, seen);
        Task<Void> atomic = cluster.run(() -> remote.fetchAndAdd(0, 1));
        owner.kill();

        assertThatThrownBy(() -> get.await(PATIENCE)).isInstanceOf(PeerLostException.class);
        assertThatThrownBy(atomic::await).isInstanceOf(PeerLostException.class);
        assertThatThrownBy(remote::close).isInstanceOf(PeerLostException.class).hasMessageContaining("is lost");
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void aHolderThatStallsAndIsKilledDelaysNoOther(Route route) throws Exception {
        Tocl owner = cluster.join(route);
        try (Window window = Window.expose(owner, buffer(4 * MIB + 8));
                RemoteWindow other = RemoteWindow.open(cluster.join(route), window.key(Access.READ_WRITE), PATIENCE)) {
            other.fence(PATIENCE);
            long mailboxes = counter(owner, "mailboxes.open");
            Child holder = cluster.child(route, Holder.class).start(window.key(Access.READ_WRITE));
            assertThat(window.poll(0, PATIENCE)).isNotNull();

            holder.freeze();
            other.put(8, buffer(MIB));
            assertThat(other.fetchAndAdd(0, 1)).isZero();
            holder.kill();

            until("its session ends", () -> counter(owner, "mailboxes.open") == mailboxes);
            assertThat(other.fetchAndAdd(0, 1)).isOne();
        }
    }

    @Test
    void unreadNotificationsSlowTheHolderAndNotTheClose() throws Exception {
        cluster.set("tocl.mailbox.size", "4KiB");
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Window window = Window.expose(tocl, buffer(8));
        RemoteWindow remote = RemoteWindow.open(tocl, window.key(Access.WRITE), PATIENCE);
        Task<Void> flood = cluster.run(() -> {
            for (int tag = 0; ; tag++) {
                remote.putNotify(0, number(tag), tag);
            }
        });
        flood.assertWaits();
        assertThat(counter(tocl, "mailboxes.queued.bytes")).isLessThan(16 * 1024);
        for (int tag = 0; tag < 200; tag++) {
            assertThat(window.poll(-1, PATIENCE)).extracting(Notification::tag).isEqualTo(tag);
        }
        window.close();
        assertRefused(flood::await, "closed");
    }
}
