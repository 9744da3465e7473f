import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tocl.*;

final Map<String, Address> routes = new ConcurrentHashMap<>();

void follow(Tocl tocl) {
    try {
        // example 2
    } catch (InterruptedException _) {
        routes.clear();
    }
}

void main() throws Exception {
    try (Tocl tocl = Tocl.join("shards", Map.of("tocl.host.attributes", "rack=7"))) {
        // example 1
        assertThat(here).extracting(Entry::name).containsExactly("shard-3");
        assertThat(rack).hasSize(1);
        assertThat(mine).isEmpty();

        Thread follower = Thread.startVirtualThread(() -> follow(tocl));
        await().until(() -> routes.equals(Map.of("shard-3", me.address())));
        me.close();
        await().until(routes::isEmpty);
        follower.interrupt();
        follower.join();
    }
}
