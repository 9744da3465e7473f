package io.tocl.cli.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.cli.Shell;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Tag("alone")
class SoakTest {
    private static final long MIB = 1 << 20;

    @TempDir
    Path folder;

    @Test
    @Timeout(300)
    void aMinuteOfHarmLosesAndLeaksNothing() throws Exception {
        assumeTrue(Shell.canBuildLabs(), "needs root, for network namespaces");
        Shell shell = new Shell(folder).withJvmOptions("");
        JsonNode result = shell.finish(shell.start("soak", "--cut", "--json"), Duration.ofSeconds(280))
                .json();

        for (String count : List.of(
                "/kills",
                "/pauses",
                "/cuts",
                "/messages/answered",
                "/messages/withinProcess",
                "/messages/withinHost",
                "/messages/betweenHosts")) {
            assertThat(result.at(count).asLong()).as(count).isPositive();
        }
        assertThat(result.at("/messages/missing").asLong()).isZero();
        assertThat(result.at("/samples/11/holdings/railBytes").values())
                .hasSize(3)
                .allMatch(bytes -> bytes.asLong() > 0);
        shell.assertNothingLeft();
    }

    @Test
    void growthAndMissingMessagesFailIt() {
        assertThat(result(0, 0).faults()).isEmpty();
        assertThat(result(3, 0).faults()).containsExactly("3 messages are not accounted for");
        assertThat(result(0, 10).faults()).containsExactly("on host1, descriptors grew from 60 to 90");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gap", "repeat", "damage"})
    void aListenerNotices(String fault) throws Exception {
        MemorySegment one = MemorySegment.ofArray(new byte[] {1});
        try (Tocl tocl = Tocl.join("soak", Map.of("tocl.directory", folder.toString()));
                Mailbox talker = tocl.enroll();
                Mailbox desk = tocl.enroll()) {
            Mailbox me = tocl.enroll();
            talker.send(me.address(), 0, one);
            switch (fault) {
                case "gap" -> talker.send(me.address(), 2, one);
                case "repeat" -> talker.send(me.address(), 0, one);
                default -> talker.send(me.address(), 1, new byte[] {2});
            }
            Listener listener = new Listener(talker.address(), new Script(0, List.of(one, one, one)));

            assertThatThrownBy(() -> listener.listen(desk, me)).hasMessageStartingWith("expected message 1 ");
            try (Message ready = talker.receive(desk.address(), Talker.READY)) {
                assertThat(Address.readFrom(ready.segment(), 0)).isEqualTo(me.address());
            }
        }
    }

    private static SoakResult result(long missing, long leakPerStage) {
        List<SoakResult.Sample> samples = IntStream.rangeClosed(1, 6)
                .mapToObj(stage -> new SoakResult.Sample(
                        "host1", stage, new Holdings(MIB, MIB, MIB, 30 + leakPerStage * stage, List.of())))
                .toList();
        return new SoakResult(1, 0, 0, 0, new SoakResult.Messages(9, 9 - missing, 0, 0, missing, 9, 0, 0), samples);
    }
}
