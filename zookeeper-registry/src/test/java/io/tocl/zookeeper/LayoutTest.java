package io.tocl.zookeeper;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import org.junit.jupiter.api.Test;

/** Pins what other processes and releases depend on. */
class LayoutTest {
    @Test
    void nodesHaveTheDocumentedPaths() {
        Nodes nodes = new Nodes("/tocl", "My cluster");
        String top = "/tocl/c-%4dy%20cluster/v2/";

        assertThat(nodes.entry(0xab)).isEqualTo(top + "processes/00000000000000ab");
        assertThat(nodes.alive(0xab)).isEqualTo(top + "processes/00000000000000ab/alive");
        assertThat(nodes.absent(0xab)).isEqualTo(top + "processes/00000000000000ab/absent");
        assertThat(nodes.binding("Shard/3")).isEqualTo(top + "names/e9/%53hard%2f3");
        assertThat(nodes.claim("Shard/3", new Address(1, 0xab, 16)))
                .isEqualTo(top + "claims/00000000000000ab/e9/0000000000000010.%53hard%2f3");
    }

    @Test
    void theLoginIsTheDocumentedDigestAlone() {
        assertThat(Login.digest("secret".getBytes(US_ASCII)))
                .asString(US_ASCII)
                .isEqualTo("tocl:46248d591aa55e53b3cd602ea9f4101d90376450c1972e9437be9b453ca9e168");
        assertThat(Login.options().isSaslClientEnabled()).isFalse();
    }
}
