import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.*;
import io.tocl.rpc.*;

final Duration patience = Duration.ofSeconds(60);

void main() throws Exception {
    try (Tocl tocl = Tocl.join("calls")) {
        // example 1
        relay(tocl, upper);
        // example 3
        // example 4
        Hit hit = new Hit("a.txt", 1.5f, List.of(3, 7));
        assertThat(hits.decode(hits.encode(hit))).isEqualTo(hit);
        assertThat(numbers.decode(numbers.encode(BigInteger.TEN))).isEqualTo(10);
        // example 5
        // example 6
    }
}

void relay(Tocl tocl, Procedure<String, String> upper) throws Exception {
    try (RpcServer back = RpcServer.builder(tocl, "back").handle(upper, String::toUpperCase).start();
            RpcClient client = RpcClient.connect(tocl, back.address())) {
        // example 2
        try (RpcServer front = RpcServer.builder(tocl, "front").handle(upper, relay).start();
                RpcClient caller = RpcClient.connect(tocl, front.address())) {
            assertThat(caller.call(upper, "on", patience)).isEqualTo("ON");
        }
    }
}
