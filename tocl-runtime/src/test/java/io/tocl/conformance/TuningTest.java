package io.tocl.conformance;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.testing.Route;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The settings that change how threads wait and how much is pushed change no outcome. */
@ParameterizedClass(name = "{0} with {1}={2}")
@CsvSource({
    "SAME_PROCESS, tocl.wait, spin",
    "SAME_PROCESS, tocl.wait, block",
    "SAME_HOST, tocl.wait, spin",
    "SAME_HOST, tocl.wait, block",
    "SAME_HOST_PORTABLE, tocl.wait, block",
    "OTHER_HOST, tocl.wait, spin",
    "OTHER_HOST, tocl.wait, block",
    "OTHER_HOST_PORTABLE, tocl.wait, block",
    "OTHER_HOST, tocl.push, zero",
    "OTHER_HOST, tocl.push, all",
    "OTHER_HOST, tocl.push, 80+680",
    "OTHER_HOST, tocl.push.masking, off",
    "OTHER_HOST, tocl.push.overlap, off",
    "OTHER_HOST, tocl.push.buffer, 0",
    "OTHER_HOST, tocl.coalescing, off",
    "OTHER_HOST, tocl.striping, round-robin"
})
class TuningTest extends TwoEnds {
    @Parameter(0)
    Route route;

    @Parameter(1)
    String key;

    @Parameter(2)
    String value;

    @Override
    Route route() {
        return route;
    }

    @Override
    Map<String, String> settings() {
        return Map.of(key, value);
    }

    @ParameterizedTest
    @EnumSource
    void aMixedStreamArrivesInOrder(Threads threads) throws Exception {
        cluster.run(threads, () -> Traffic.sendMixed(here, sender, to, 80));
        cluster.run(threads, () -> Traffic.receiveMixed(receiver, from, 80));
        cluster.awaitThreads();
        assertEmpty(sender, receiver);
    }

    @Test
    void sizesAroundThePushLengthsArriveEarlyOrLate() throws Exception {
        for (int size : new int[] {0, 1, 79, 80, 81, 679, 680, 681, 759, 760, 761, LARGE}) {
            Traffic.pass(sender, receiver, size);
            sender.sendAsync(to, TAG, nativePayload(size, size));
            receiver.probeAsync(from, TAG).await(PATIENCE);
            assertNext(receiver, size, size);
        }
    }

    @Test
    void aWaitEndsOnATimeoutOrAnInterrupt() throws Exception {
        assertThat(receiver.poll(from, TAG, MOMENT)).isNull();
        cluster.run(() -> receiver.receive(from, TAG)).assertWaitsUntilInterrupted();
        assertEmpty(sender, receiver);
    }
}
