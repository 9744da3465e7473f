package io.tocl.registry;

import static io.tocl.Change.Kind.ARRIVED;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Query;
import io.tocl.Watch;
import io.tocl.zookeeper.Ensemble;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The common queries and watches on three servers. */
class ZooKeeperQueryTest extends QuerySuite {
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

    @Test
    void theServersKeepAWatchOnlyWhileItIsNeeded() throws Exception {
        Member member = join();
        Watch processes = member.directory.watch(Query.processes());
        Watch mailboxes = member.directory.watch(ALL);
        assertThat(ensemble.watchedBelow('/' + root + '/')).hasSize(2);

        mailboxes.close();
        until(() -> ensemble.watchedBelow('/' + root + '/').size() == 1);
        processes.close();
        until(() -> ensemble.watchedBelow('/' + root + '/').isEmpty());

        assertNext(member.directory.watch(ALL.where("k", "v")), ARRIVED, member.bind("name", Map.of("k", "v")));
    }
}
