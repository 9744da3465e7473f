package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What every form of the directory must do. */
abstract class DirectorySuite extends Members {
    /** Waits until the form has noticed a death. The folder form must not need to. */
    abstract void awaitDeathNoticed(Directory view, long process);

    /** Asserts how one view shows another's change, once the form has passed it on. The folder form does at once. */
    abstract void assertShown(Runnable assertion);

    @Test
    void aProcessIsSeenFromRegisterToClose() {
        Directory watcher = join().directory;
        Member member = join();
        Address address = member.bind("name");
        assertThat(watcher.process(member.id())).isEqualTo(member.entry);
        assertThat(watcher.isGone(member.id())).isFalse();
        assertThat(watcher.find("name")).isEqualTo(address);

        member.directory.close();
        assertThat(watcher.process(member.id())).isNull();
        assertThat(watcher.isGone(member.id())).isTrue();
        assertShown(() -> assertThat(watcher.find("name")).isNull());
    }

    @Test
    void aProcessRegistersOnceAndBindsOnlyItsOwnAddresses() {
        Member member = join();
        Address foreign = join().newAddress();
        assertThatIllegalStateException().isThrownBy(() -> member.directory.register(Member.newEntry()));
        assertThatIllegalStateException().isThrownBy(() -> member.directory.bind("name", foreign, Map.of()));
        assertThatIllegalStateException().isThrownBy(() -> open(CLUSTER).bind("name", foreign, Map.of()));
    }

    @Test
    void aNameIsTakenUntilItsHolderFreesIt() {
        Member first = join();
        Member second = join();
        Address held = first.bind("two\nlines");
        assertThat(second.directory.find("two\nlines")).isEqualTo(held);
        assertRefused(() -> second.bind("two\nlines"), "two", "lines", "taken", held.toString());
        assertRefused(() -> first.bind("two\nlines"), "taken");

        second.directory.unbind("two\nlines", held);
        first.directory.unbind("two\nlines", first.newAddress());
        assertThat(second.directory.find("two\nlines")).isEqualTo(held);

        first.directory.unbind("two\nlines", held);
        Address next = first.bind("two\nlines");
        assertShown(() -> assertThat(second.directory.find("two\nlines")).isEqualTo(next));
    }

    @Test
    void namesAreAnyText() {
        List<String> names = new ArrayList<>(List.of(
                ".",
                "..",
                "../..",
                "/",
                "a/b",
                "a\\b",
                "a%2fb",
                "a",
                "A",
                "a ",
                " ",
                "\0",
                "é",
                "e\u0301",
                "名前",
                "🦉",
                "\ud800",
                "\ud801",
                "secret",
                "x".repeat(1023) + "1",
                "x".repeat(1023) + "2",
                "名".repeat(1024)));
        Random random = new Random(1);
        for (int i = 0; i < 100; i++) {
            StringBuilder name = new StringBuilder().append(i).append(' ');
            random.ints(random.nextInt(60), 0, 1 << (7 + i % 10)).forEach(c -> name.append((char) c));
            names.add(name.toString());
        }
        Member member = join();
        Map<String, Address> addresses = new HashMap<>();
        names.forEach(name -> addresses.put(name, member.bind(name)));
        Directory watcher = join().directory;
        watcher.sweep();
        addresses.forEach((name, address) -> assertThat(watcher.find(name)).isEqualTo(address));
    }

    @Test
    void limitsAreNamed() {
        Member member = join();
        Address address = member.newAddress();
        assertRefused(() -> member.bind(""), "empty");
        assertRefused(() -> member.bind("x".repeat(1025)), "1024");
        assertRefused(() -> open(""), "cluster", "empty");
        assertRefused(() -> member.directory.bind("name", address, Map.of("", "value")), "empty key");
        assertRefused(() -> member.directory.bind("name", address, Map.of("k", "名".repeat(16_384))), "16384");
        member.directory.bind("name", address, Map.of("k", "名".repeat(16_383)));
        assertThat(member.directory.find("name")).isEqualTo(address);
    }

    @Test
    void clustersShareNothing() {
        Member member = join();
        member.bind("name");
        Directory other = new Member(open("../" + CLUSTER)).directory;
        assertThat(other.find("name")).isNull();
        assertThat(other.process(member.id())).isNull();
        assertThat(other.secret()).isNotEqualTo(member.directory.secret());
    }

    @Test
    void aLookupWaitsForTheName() throws Exception {
        FutureTask<Address> lookup = endlessLookup(join().directory);
        startAndAwaitPause(lookup);
        Address address = join().bind("late");
        assertThat(lookup.get()).isEqualTo(address);
    }

    @Test
    void aLookupTimesOut() {
        Directory view = join().directory;
        long startNs = System.nanoTime();
        assertThatThrownBy(() -> view.lookup("nobody", Duration.ofMillis(50)))
                .isInstanceOf(ToclTimeoutException.class)
                .hasMessageContainingAll("nobody", CLUSTER, "50 ms");
        assertThat(Duration.ofNanos(System.nanoTime() - startNs)).isGreaterThanOrEqualTo(Duration.ofMillis(50));
        assertRefused(() -> view.lookup("nobody", Duration.ofDays(-1)), "nobody");
    }

    @Test
    void anInterruptEndsOneLookupAndCloseEndsTheRest() {
        Directory view = join().directory;
        FutureTask<Address> interrupted = endlessLookup(view);
        FutureTask<Address> other = endlessLookup(view);
        startAndAwaitPause(other);
        startAndAwaitPause(interrupted).interrupt();
        assertThatThrownBy(interrupted::get).hasCauseInstanceOf(InterruptedException.class);
        assertThat(other).isNotDone();
        view.close();
        assertThatThrownBy(other::get).cause().isInstanceOf(ToclException.class).hasMessageContaining("closed");
    }

    @Test
    void anInterruptedThreadCanDoAllElse() throws Exception {
        Child child = child();
        Address remote = child.bind("remote");
        Member member;
        Thread.currentThread().interrupt();
        try {
            member = join();
            member.directory.unbind("brief", member.bind("brief"));
            member.bind("name");
            member.directory.sweep();
            assertThat(member.directory.secret()).isNotEmpty();
            assertThat(member.directory.find("remote")).isEqualTo(remote);
            assertThat(member.directory.process(child.id()).pid()).isEqualTo(child.pid());
            join().directory.close();
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(child.ask("gone " + member.id())).isEqualTo("false");
        assertThat(child.ask("bind name")).contains("taken");
    }

    @Test
    void aClosedViewRefusesWork() {
        Member member = join();
        Address address = member.bind("name");
        member.directory.close();
        Address successor = join().bind("name");
        member.directory.unbind("name", address);
        member.directory.sweep();
        member.directory.close();
        assertRefused(() -> member.bind("other"), "closed");
        assertRefused(() -> member.directory.find("name"), "closed");
        assertThat(join().directory.find("name")).isEqualTo(successor);
    }

    @Test
    void aNameNeverHasTwoHolders() throws Exception {
        AtomicInteger holders = new AtomicInteger();
        List<Callable<Integer>> jobs = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            Member member = join();
            jobs.add(() -> contend(member, holders));
        }
        assertThat(race(jobs)).anyMatch(wins -> wins > 0);
    }

    @Test
    void aKilledProcessLosesItsNamesWithoutASweep() throws Exception {
        Member member = join();
        Child child = child();
        Address dead = child.bind("name");
        assertThat(member.directory.find("name")).isEqualTo(dead);
        assertThat(member.directory.process(child.id())).isNotNull();

        child.kill();
        awaitDeathNoticed(member.directory, child.id());
        assertShown(() -> assertThat(member.directory.isGone(child.id())).isTrue());
        assertThat(member.directory.process(child.id())).isNull();
        assertThat(member.directory.find("name")).isNull();
        Address successor = member.bind("name");
        assertThat(member.directory.find("name")).isEqualTo(successor);
    }

    @Test
    void eachNameOfAKilledProcessGoesToOneHeir() throws Exception {
        int names = 200;
        Child victim = child();
        victim.ask("fill " + names);
        List<Child> heirs = List.of(child(), child(), child());
        Directory watcher = join().directory;
        victim.kill();
        awaitDeathNoticed(watcher, victim.id());
        for (int i = 1; i <= names; i++) {
            for (Child heir : heirs) {
                heir.tell("bind name-" + i);
            }
            List<String> answers = new ArrayList<>();
            for (Child heir : heirs) {
                answers.add(heir.answer());
            }
            assertThat(answers)
                    .filteredOn(answer -> !answer.contains("taken"))
                    .containsExactly(String.valueOf(watcher.find("name-" + i)));
        }
    }

    @Test
    void aStoppedProcessKeepsItsNamesAndHoldsUpNobody() throws Exception {
        Child child = child();
        Address held = child.bind("name");
        child.ask("churn busy");
        child.signal("STOP");

        Member member = join();
        member.directory.sweep();
        assertThat(member.directory.isGone(child.id())).isFalse();
        assertThat(member.directory.find("name")).isEqualTo(held);
        assertRefused(() -> member.bind("name"), "'name'");
        member.bind("other");

        child.signal("CONT");
        assertThat(child.ask("bind other")).contains("taken");
    }

    @Test
    void aProcessMayBeKilledAtAnyStep() throws Exception {
        Member member = join();
        Address kept = member.bind("kept");
        for (int round = 0; round < 8; round++) {
            Child victim = child();
            victim.ask("churn name");
            until(() -> member.directory.find("name") != null);
            victim.kill();
            awaitDeathNoticed(member.directory, victim.id());
            member.directory.unbind("name", member.bind("name"));
            assertThat(member.directory.find("kept")).isEqualTo(kept);
        }
    }

    private static int contend(Member member, AtomicInteger holders) {
        int wins = 0;
        for (int round = 0; round < 300; round++) {
            Address address;
            try {
                address = member.bind("prize");
            } catch (ToclException e) {
                assertThat(e).hasMessageContaining("taken");
                member.directory.sweep();
                continue;
            }
            assertThat(holders.incrementAndGet()).isOne();
            assertThat(member.directory.find("prize")).isEqualTo(address);
            holders.decrementAndGet();
            member.directory.unbind("prize", address);
            wins++;
        }
        return wins;
    }

    private static FutureTask<Address> endlessLookup(Directory view) {
        return new FutureTask<>(() -> view.lookup("late", ChronoUnit.FOREVER.getDuration()));
    }

    private static Thread startAndAwaitPause(Runnable task) {
        Thread thread = Thread.ofVirtual().start(task);
        until(() -> thread.getState() == Thread.State.TIMED_WAITING);
        return thread;
    }
}
