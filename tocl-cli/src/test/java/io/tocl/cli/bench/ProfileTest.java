package io.tocl.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.cli.Shell;
import io.tocl.cli.bench.work.Replay;
import io.tocl.cli.process.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Recording a process's traffic, and replaying it. */
class ProfileTest {
    @TempDir
    Path folder;

    private Tocl join(String host) {
        return Tocl.join(
                "recorded", Map.of("tocl.directory", folder.resolve("directory").toString(), "tocl.host", host));
    }

    @Test
    void runningProcessIsRecordedAndItsMixReplayed() throws Exception {
        Shell shell = new Shell(folder);
        try (Tocl own = join("here");
                Tocl near = join("here");
                Tocl far = join("there")) {
            Mailbox sender = own.enroll();
            Map<Mailbox, Integer> sizes = Map.of(own.enroll(), 10, near.enroll(), 100, far.enroll(), 1000);
            String pid = Long.toString(ProcessHandle.current().pid());
            Process recorder = shell.start("bench", "record", pid, "--time", "500ms");
            while (recorder.isAlive()) {
                for (Map.Entry<Mailbox, Integer> target : sizes.entrySet()) {
                    sender.send(target.getKey().address(), 0, new byte[target.getValue()]);
                    target.getKey().receive(sender.address(), 0).close();
                }
                Thread.sleep(2);
            }
            assertThat(shell.finish(recorder).success()).contains("profile.json", "to 3 processes");
        }

        assertThat(Profile.read(folder.resolve("profile.json")).sends())
                .extracting(entry -> entry.to() + " " + entry.bytes())
                .containsExactly("self 10", "local-1 100", "remote-1 1000");
        JsonNode results = shell.tocl(
                        "bench replay profile.json --warmup 0ms --round-time 2ms --rounds 2 --json".split(" ", -1))
                .json()
                .required("results");
        assertThat(results.valueStream())
                .filteredOn(result -> result.required("figure").asString().equals("mean size"))
                .singleElement()
                .satisfies(result -> {
                    assertThat(result.at("/value/median").asDouble()).isCloseTo(370, within(120.0));
                    assertThat(result.at("/parameters/ranks").asInt()).isEqualTo(3);
                });
    }

    @Test
    void programThatIsNoJvmIsLeftAlive() throws Exception {
        Process other = new ProcessBuilder("cat").start();
        try {
            assertThat(new Shell(folder)
                            .tocl("bench", "record", Long.toString(other.pid()))
                            .complaint(2))
                    .contains("is no JVM");
            assertThat(other.isAlive()).isTrue();
        } finally {
            other.destroy();
        }
    }

    @Test
    void mixKeepsTheSharesAndFoldsDestinations() {
        Profile profile = new Profile(
                1,
                1,
                List.of(
                        new Profile.Sends("remote-1", 8, 6_000_000),
                        new Profile.Sends("remote-2", 8, 3_000_000),
                        new Profile.Sends("local-1", 64, 1_000_000)));

        assertThat(Mix.of(profile, 2, 1))
                .isEqualTo(new Mix(1, 1, List.of(new Replay.Sends(2, 8, 90_000), new Replay.Sends(1, 64, 10_000))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"version": 1, "results": []}                                        | no traffic profile
            {"version": 2, "sends": []}                                          | has version 2
            {"version": 1, "sends": []}                                          | holds no sends
            {"version": 1, "sends": [{"to": "mars", "bytes": 1, "count": 1}]}    | entry 1 of 'sends' needs a 'to'
            {"version": 1, "sends": [{"to": "self", "bytes": 1.5, "count": 1}]}  | for 'bytes'
            {"version": 1, "sends": [{"to": "self", "bytes": 1, "count": -1}]}   | for 'count'
            {"version": 1, "sends": [{"to":                                      | JSON is damaged
            """)
    void badProfileIsRefusedByItsCause(String content, String cause) throws Exception {
        Path file = Files.writeString(folder.resolve("bad.json"), content);

        assertThatThrownBy(() -> Profile.read(file))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("bad.json", cause);
    }

    @Test
    void fileThatIsNoRecordingIsRefused() throws Exception {
        Path file = Files.writeString(folder.resolve("bad.jfr"), "FLR and then nothing of the kind");

        assertThatThrownBy(() -> FlightRecording.read(file)).hasMessageContaining("as a flight recording");
    }
}
