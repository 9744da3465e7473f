package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tocl.Address;
import io.tocl.Query;
import io.tocl.zookeeper.Ensemble;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.zookeeper.ZKUtil;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The common suite on three servers, and what only sessions bring. */
class ZooKeeperDirectoryTest extends DirectorySuite {
    private static final AtomicInteger ROOTS = new AtomicInteger();

    @AutoClose
    private static Ensemble ensemble;

    private final String root = "tests/" + ROOTS.incrementAndGet();

    @BeforeAll
    static void startServers() throws Exception {
        ensemble = new Ensemble();
    }

    @Override
    Form form() {
        return new ZooKeeperForm();
    }

    @Override
    String place() {
        return ensemble.place(root);
    }

    @Override
    void hastenNotice(long process) {
        ensemble.expire(root, process);
    }

    @Override
    void assertShown(Runnable assertion) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(PATIENCE)
                .untilAsserted(assertion::run);
    }

    @Override
    void awaitDeathNoticed(Directory view, long process) {
        hastenNotice(process);
        assertShown(() -> assertThat(nodesOf(process)).noneMatch(node -> node.endsWith("/alive")));
    }

    @Test
    void namesComeBackAfterAPauseThatOutlastsTheSessionUnlessTheyWereTaken() throws Exception {
        Member member = join();
        Child child = child();
        Address kept = child.bind("kept");
        child.bind("contested");
        assertThat(member.directory.find("kept")).isEqualTo(kept);

        child.signal("STOP");
        hastenNotice(child.id());
        assertShown(() -> assertThat(member.directory.find("kept")).isNull());
        assertThat(member.directory.process(child.id()))
                .as("the entry of one who is only absent")
                .isNotNull();
        Address successor = member.bind("contested");
        child.signal("CONT");

        assertThat(member.directory.lookup("kept", PATIENCE)).isEqualTo(kept);
        assertThat(child.ask("bind other")).doesNotContain("refused");
        assertThat(join().directory.find("contested")).isEqualTo(successor);
    }

    @Test
    void aProcessThatWasSweptAwayComesBackWithItsNames() throws Exception {
        Member member = join();
        Child child = child();
        child.ask("fill 300");
        Address last = member.directory.find("name-300");

        child.signal("STOP");
        hastenNotice(child.id());
        assertShown(() -> {
            member.directory.sweep();
            assertThat(nodesOf(child.id())).isEmpty();
        });
        assertThat(ensemble.nodesBelow('/' + root)).noneMatch(node -> node.contains("name-"));
        child.signal("CONT");

        assertThat(member.directory.lookup("name-300", PATIENCE)).isEqualTo(last);
        assertThat(member.directory.process(child.id()).pid()).isEqualTo(child.pid());
    }

    @Test
    void aProcessThatClosesLeavesNothingOfItsOwn() {
        Member member = join();
        member.bind("name-1");

        member.directory.close();

        assertThat(nodesOf(member.id())).isEmpty();
        assertThat(ensemble.nodesBelow('/' + root)).isNotEmpty().noneMatch(node -> node.contains("name-1"));
    }

    @Test
    void aProcessThatFindsTheServersEmptyLeavesThePathOpenToOtherClusters() throws Exception {
        Directory first = open(CLUSTER);
        assertThat(ensemble.nodesBelow('/' + root)).isNotEmpty();
        ZKUtil.deleteRecursive(ensemble.operator(), '/' + root);
        Address address = new Member(first).bind("name");

        assertThat(new Member(open("other")).directory.find("name")).isNull();
        assertThat(join().directory.find("name")).isEqualTo(address);
    }

    @Test
    void aBindingWithoutDataIsNamedAsDamaged() throws Exception {
        Member member = join();
        member.bind("name-1");
        String node = ensemble.nodesBelow('/' + root).stream()
                .filter(path -> path.endsWith("/name-1"))
                .findAny()
                .orElseThrow();
        ensemble.operator().setData(node, null, -1);

        assertRefused(() -> member.directory.find("name-1"), node, "damaged");
        assertThat(member.directory.query(Query.mailboxes())).isEmpty();
    }

    private List<String> nodesOf(long process) {
        return ensemble.nodesBelow('/' + root).stream()
                .filter(node -> node.contains("/" + FileNames.ofId(process)))
                .toList();
    }
}
