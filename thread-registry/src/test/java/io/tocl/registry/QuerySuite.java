package io.tocl.registry;

import static io.tocl.Change.Kind.ARRIVED;
import static io.tocl.Change.Kind.CHANGED;
import static io.tocl.Change.Kind.LEFT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Change;
import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.Watch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** What every form of the directory must do for queries and watches. */
abstract class QuerySuite extends Members {
    static final Query ALL = Query.mailboxes();
    private static final Map<String, String> SHARD = Map.of("role", "shard");
    private static final Query SHARDS = ALL.where("role", "shard");

    @Test
    void mailboxesAreChosenByAttributeHostAndParent() throws Exception {
        Member here = join();
        Member there = join("other", Profile.NONE);
        Address boss = here.bind("boss", Map.of("role", "boss"));
        here.bind("b", Map.of("role", "shard", "part", "1"));
        Address spawned = there.newAddress();
        there.directory.bind("a", spawned, boss, SHARD);
        Directory view = join().directory;

        assertThat(names(view, ALL)).containsExactly("a", "b", "boss");
        assertThat(names(view, SHARDS)).containsExactly("a", "b");
        assertThat(names(view, SHARDS.where("part", "1"))).containsExactly("b");
        assertThat(names(view, SHARDS.onHostOf(boss))).containsExactly("b");
        assertThat(names(view, ALL.where("role", "Shard"))).isEmpty();
        assertThat(names(view, ALL.childrenOf(here.address()))).containsExactly("b", "boss");
        assertThat(view.query(ALL.childrenOf(boss)))
                .containsExactly(new Entry(Entry.Kind.MAILBOX, "a", spawned, boss, SHARD));
    }

    @Test
    void hostsAndProcessesHaveAttributesAndParents() throws Exception {
        Member first = join("one", new Profile(null, Map.of("tier", "web"), Map.of("rack", "7")));
        Address spawner = first.newAddress();
        Member second = join("one", new Profile(spawner, Map.of(), Map.of("rack", "8", "gpu", "no")));
        Member third = join("two", Profile.NONE);
        Directory view = third.directory;
        String pid = Long.toString(first.entry.pid());

        assertThat(view.query(Query.hosts()))
                .containsExactly(
                        new Entry(Entry.Kind.HOST, "one", first.hostAddress(), null, Map.of("rack", "7", "gpu", "no")),
                        new Entry(Entry.Kind.HOST, "two", third.hostAddress(), null, Map.of()));
        assertThat(view.query(Query.processes().where("tier", "web")))
                .containsExactly(new Entry(
                        Entry.Kind.PROCESS, pid, first.address(), first.hostAddress(), Map.of("tier", "web")));
        assertThat(view.query(Query.processes().childrenOf(spawner)))
                .extracting(Entry::address)
                .containsExactly(second.address());

        first.directory.close();
        second.directory.close();
        assertThat(names(view, Query.hosts())).containsExactly("two");
    }

    @Test
    void namesAndAttributesStayText() throws Exception {
        Member member = join("../\"höst\"\n", Profile.NONE);
        Watch watch = member.directory.watch(ALL);
        for (String text : List.of("..", "a/b", "'\"", "\0\033[2J\r\n", "名前🦉", "\ud800", "名".repeat(1024))) {
            Address address = member.bind(text, Map.of(text, text));
            Entry entry = new Entry(Entry.Kind.MAILBOX, text, address, member.address(), Map.of(text, text));
            assertThat(member.directory.query(ALL.where(text, text))).containsExactly(entry);
            assertThat(watch.poll(PATIENCE)).isEqualTo(new Change(ARRIVED, entry));
        }
        assertThat(names(member.directory, Query.hosts())).containsExactly("../\"höst\"\n");
    }

    @Test
    void onlyTheHolderSetsAttributesAndARefusalKeepsTheOldOnes() throws Exception {
        Member member = join();
        Member other = join();
        Address address = member.bind("name");
        member.directory.setAttributes("name", address, SHARD);
        Map<String, String> many = new HashMap<>();
        while (many.size() <= 256) {
            many.put("key-" + many.size(), "");
        }

        assertRefused(() -> member.directory.setAttributes("name", address, many), "257", "256");
        assertRefused(() -> member.directory.setAttributes("name", member.newAddress(), Map.of()), "'name'");
        assertRefused(() -> other.directory.setAttributes("name", address, Map.of()), "'name'");
        assertRefused(() -> join("host", new Profile(null, many, Map.of())), "tocl.process.attributes");
        assertThat(names(other.directory, SHARDS)).containsExactly("name");
        assertThat(other.directory.find("name")).isEqualTo(address);
    }

    @Test
    void aWatchGivesWhatIsThereAndThenEachChange() throws Exception {
        Member member = join();
        Address early = member.bind("early", SHARD);
        Watch watch = join().directory.watch(SHARDS);
        assertThat(watch.poll(Duration.ZERO).entry().address()).isEqualTo(early);
        assertThat(watch.poll(Duration.ZERO)).isNull();

        Address late = member.bind("late");
        member.directory.setAttributes("late", late, SHARD);
        assertNext(watch, ARRIVED, late);
        member.directory.setAttributes("late", late, Map.of("role", "shard", "load", "high"));
        assertThat(assertNext(watch, CHANGED, late).attributes()).containsEntry("load", "high");
        member.directory.setAttributes("late", late, Map.of());
        assertThat(assertNext(watch, LEFT, late).attributes()).containsEntry("load", "high");

        member.directory.unbind("early", early);
        Address successor = member.bind("early", SHARD);
        assertNext(watch, LEFT, early);
        assertNext(watch, ARRIVED, successor);
        member.directory.close();
        assertNext(watch, LEFT, successor);
    }

    @Test
    void aKilledProcessLeavesWithItsNamesAndItsHost() throws Exception {
        Member member = join("observer", Profile.NONE);
        Watch hosts = member.directory.watch(Query.hosts());
        Watch processes = member.directory.watch(Query.processes());
        Watch mailboxes = member.directory.watch(ALL);
        assertNext(hosts, ARRIVED, member.hostAddress());
        assertNext(processes, ARRIVED, member.address());
        Child child = child();
        Address address = child.bind("name");
        Map<Watch, Address> expected = Map.of(
                hosts, new Address(address.host(), 0, 0),
                processes, new Address(address.host(), address.process(), 0),
                mailboxes, address);
        for (Watch watch : expected.keySet()) {
            assertNext(watch, ARRIVED, expected.get(watch));
        }

        child.kill();
        hastenNotice(child.id());

        for (Watch watch : expected.keySet()) {
            assertNext(watch, LEFT, expected.get(watch));
        }
        assertThat(member.directory.query(ALL)).isEmpty();
        assertThat(names(member.directory, Query.hosts())).containsExactly("observer");
    }

    @Test
    void watchesReachThePresentAfterChurnWheneverTheyStart() throws Exception {
        Directory view = join().directory;
        List<Watch> watches = new ArrayList<>();
        List<Callable<Boolean>> jobs = new ArrayList<>();
        for (int seed = 0; seed < 2; seed++) {
            Member member = join();
            Random random = new Random(seed);
            jobs.add(() -> churn(member, random));
        }
        jobs.add(() -> {
            for (int i = 0; i < 10; i++) {
                view.watch(ALL).close();
            }
            return watches.addAll(List.of(view.watch(SHARDS), view.watch(SHARDS)));
        });
        race(jobs);

        List<Entry> present = view.query(SHARDS);
        assertThat(present).isNotEmpty();
        for (Watch watch : watches) {
            Map<Address, Entry> seen = new HashMap<>();
            while (!Entries.sorted(seen.values()).equals(present)) {
                Change change = watch.poll(PATIENCE);
                assertThat(change).as("a change to " + seen).isNotNull();
                Address address = change.entry().address();
                Entry old = change.kind() == LEFT ? seen.remove(address) : seen.put(address, change.entry());
                assertThat(old == null).isEqualTo(change.kind() == ARRIVED);
            }
        }
    }

    @Test
    void manyThreadsBindLargeEntriesAtOnceAndOnlyTheTakenNamesAreRefused() throws Exception {
        Member member = join();
        Member rival = join();
        Map<String, String> large = Map.of("text", "名".repeat(16_380));
        List<Callable<Boolean>> jobs = new ArrayList<>();
        for (int i = 0; i < 64; i++) {
            String name = "name-" + i;
            boolean taken = i % 30 == 29;
            if (taken) {
                rival.bind(name);
            }
            jobs.add(() -> {
                if (taken) {
                    assertRefused(() -> member.bind(name, large), "taken");
                } else {
                    member.bind(name, large);
                }
                return true;
            });
        }
        race(jobs);
        assertThat(rival.directory.query(ALL.childrenOf(member.address())))
                .hasSize(62)
                .allMatch(entry -> entry.attributes().equals(large));

        member.directory.unbindAll();
        assertThat(names(rival.directory, ALL)).containsExactly("name-29", "name-59");
    }

    @Test
    void anInterruptEndsOneWaitAndCloseEndsTheRest() throws Exception {
        Member member = join();
        Watch closed = member.directory.watch(ALL);
        Watch other = member.directory.watch(ALL);
        Thread.currentThread().interrupt();
        assertThatThrownBy(other::take).isInstanceOf(InterruptedException.class);
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> member.directory.query(ALL)).isInstanceOf(InterruptedException.class);
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> member.directory.watch(ALL)).isInstanceOf(InterruptedException.class);
        closed.close();
        assertRefused(closed::take, "watch is closed");
        assertNext(other, ARRIVED, member.bind("name"));

        FutureTask<Change> waiting = new FutureTask<>(other::take);
        Thread waiter = Thread.ofVirtual().start(waiting);
        until(() -> waiter.getState() == Thread.State.TIMED_WAITING);
        member.directory.close();
        assertThatThrownBy(waiting::get).cause().hasMessageContaining("closed");
        assertRefused(() -> member.directory.watch(ALL), "closed");
        assertRefused(() -> member.directory.query(ALL), "closed");
    }

    Member join(String host, Profile profile) {
        return new Member(open(CLUSTER), host, profile);
    }

    static Entry assertNext(Watch watch, Change.Kind kind, Address address) throws InterruptedException {
        Change change = watch.poll(PATIENCE);
        assertThat(change).as(kind + " of " + address).isNotNull();
        assertThat(change.kind()).as("%s", change).isEqualTo(kind);
        assertThat(change.entry().address()).isEqualTo(address);
        return change.entry();
    }

    static List<String> names(Directory view, Query query) throws InterruptedException {
        return view.query(query).stream().map(Entry::name).toList();
    }

    private static boolean churn(Member member, Random random) {
        Map<String, Address> held = new HashMap<>();
        for (int step = 0; step < 150; step++) {
            String name = member.id() + "-" + random.nextInt(20);
            Map<String, String> attributes = Map.of("role", random.nextBoolean() ? "shard" : "", "step", "" + step);
            if (!held.containsKey(name)) {
                held.put(name, member.bind(name, attributes));
            } else if (random.nextBoolean()) {
                member.directory.setAttributes(name, held.get(name), attributes);
            } else {
                member.directory.unbind(name, held.remove(name));
            }
        }
        return true;
    }
}
