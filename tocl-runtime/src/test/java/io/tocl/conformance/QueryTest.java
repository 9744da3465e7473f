package io.tocl.conformance;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Change;
import io.tocl.Entry;
import io.tocl.Mailbox;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.Watch;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Queries, watches and attributes, as users reach them. */
class QueryTest extends TwoEnds {
    private static final Map<String, String> SHARD = Map.of("role", "shard");
    private static final Query SHARDS = Query.mailboxes().where("role", "shard");

    @Override
    Route route() {
        return Route.OTHER_HOST;
    }

    @Test
    void theShardsOfOneHostAreFoundAndReached() throws Exception {
        here.enroll("near", SHARD);
        there.enroll("plain");
        Mailbox far = there.enroll("far", SHARD);

        assertThat(here.query(Query.mailboxes())).extracting(Entry::name).containsExactly("far", "near", "plain");
        assertThat(here.query(SHARDS.onHostOf(to)))
                .containsExactly(new Entry(Entry.Kind.MAILBOX, "far", far.address(), there.address(), SHARD));
        Traffic.exchange(sender, far);
    }

    @Test
    void settingsDescribeAProcessAndItsHost() throws Exception {
        cluster.set("tocl.host.attributes", "rack=7");
        cluster.set("tocl.process.attributes", "tier=web");
        Tocl described = cluster.join(route());
        Address host = new Address(described.address().host(), 0, 0);

        assertThat(here.query(Query.hosts())).hasSize(3);
        assertThat(here.query(Query.hosts().where("rack", "7")))
                .extracting(Entry::address)
                .containsExactly(host);
        assertThat(here.query(Query.processes().where("tier", "web").childrenOf(host)))
                .extracting(Entry::address)
                .containsExactly(described.address());
    }

    @Test
    void aWatchFollowsAMailboxUntilItsProcessCloses() throws Exception {
        Watch watch = here.watch(SHARDS);
        Mailbox shard = there.enroll("shard", SHARD);
        assertThat(watch.poll(PATIENCE)).isEqualTo(change(Change.Kind.ARRIVED, shard, SHARD));

        Map<String, String> busy = Map.of("role", "shard", "load", "high");
        shard.setAttributes(busy);
        assertThat(watch.poll(PATIENCE)).isEqualTo(change(Change.Kind.CHANGED, shard, busy));

        there.close();
        assertThat(watch.poll(PATIENCE)).isEqualTo(change(Change.Kind.LEFT, shard, busy));
        here.close();
        assertRefused(watch::take, "closed");
    }

    @Test
    void attributesNeedAnOpenMailboxWithAName() throws Exception {
        assertRefused(() -> sender.setAttributes(SHARD), "no name");
        Mailbox named = here.enroll("named", SHARD);
        assertRefused(() -> named.setAttributes(Map.of("k", "x".repeat(16_384))), "16384");
        assertThat(there.query(SHARDS)).hasSize(1);

        named.close();
        here.enroll("named");
        assertRefused(() -> named.setAttributes(SHARD), "is closed");
        assertThat(there.query(SHARDS)).isEmpty();
    }

    private Change change(Change.Kind kind, Mailbox shard, Map<String, String> attributes) {
        return new Change(kind, new Entry(Entry.Kind.MAILBOX, "shard", shard.address(), there.address(), attributes));
    }
}
