package io.tocl.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tocl.Tocl;
import io.tocl.cli.Shell;
import io.tocl.cli.process.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs the methods that have many points, the sweeps and the calibration briefly. Speed is no matter here. */
class MethodsTest {
    private static final String BRIEFLY = " --warmup 0ms --round-time 2ms --rounds 2";

    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void openShell() throws IOException {
        shell = new Shell(folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bothway --size 8,100001                     | bandwidth                | 2
            flood --size 8,64KiB --depth 1,5            | messages                 | 4
            loggp --size 64KiB                          | receive overhead         | 1
            latency --rate 1000,5000                    | p99.9                    | 2
            persistence --path process                  | saved                    | 1
            reuse --path process --size 4KiB            | one way                  | 5
            strided --size 1KiB                         | share of contiguous      | 8
            asynchrony --size 1MiB                      | receiver's asynchrony    | 1
            patterns --size 100                         | messages                 | 8
            ablation --size 760,800                     | one way                  | 8
            receiver --size 1400 --push 80+680          | one way beyond computing | 2
            """)
    void methodGivesAValueARoundAtEachPoint(String arguments, String figure, int points) throws Exception {
        List<JsonNode> found = figures(bench(arguments + BRIEFLY + " --json").json(), figure);

        assertThat(found)
                .allSatisfy(result ->
                        assertThat(result.at("/value/rounds")).hasSize(2).allMatch(JsonNode::isNumber))
                .extracting(result -> result.required("parameters"))
                .hasSize(points)
                .doesNotHaveDuplicates();
        shell.assertNothingLeft();
    }

    @Test
    void curveIsSavedInThreeFormsThatPlotReads() throws Exception {
        String table = bench("curve --from 16 --to 64 --out a.json --out a.csv --out a.np" + BRIEFLY)
                .success();

        assertThat(table).contains("50% of the peak from", "worst dip");
        JsonNode saved = JsonMapper.shared().readTree(folder.resolve("a.json"));
        assertThat(saved.at("/machine/jdk").asString())
                .contains(Runtime.version().toString());
        assertThat(figures(saved, "one way")).hasSize(9);
        assertThat(Files.readAllLines(folder.resolve("a.np"))).hasSize(9);
        assertThat(shell.tocl("plot", "a.json", "a.csv", "a.np").success()).isEqualTo("report.html\n");
        assertThat(folder.resolve("report.html")).content().contains("pingpong: bandwidth by size");
    }

    @Test
    void sweptSettingReachesTheRails() throws Exception {
        JsonNode all = bench("transfer --size 4MiB --fragment 16KiB --striping round-robin,weighted --json"
                        + " --set tocl.rails=tcp:127.0.0.1;weight=3,tcp:127.0.0.2" + BRIEFLY)
                .json();

        List<JsonNode> first = figures(all, "sent on rail 0");
        assertThat(first)
                .extracting(result -> result.at("/parameters/tocl.striping").asString())
                .containsExactly("round-robin", "weighted");
        assertThat(first)
                .allMatch(result ->
                        result.at("/parameters/tocl.fragment").asString().equals("16KiB"));
        assertThat(figures(all, "sent on rail 1")).hasSize(2);
        assertThat(bench("transfer --striping fairly").complaint(1)).contains("tocl.striping", "fairly");
    }

    @Test
    void bondingIsAShareOfEachRailAlone() throws Exception {
        JsonNode all =
                bench("bonding --size 512KiB --rail-count 1,2 --json" + BRIEFLY).json();

        assertThat(figures(all, "sent on rail 0")).hasSize(2);
        assertThat(figures(all, "sent on rail 1")).hasSize(1);
        assertThat(median(figures(all, "share of rails alone").getLast()))
                .isCloseTo(
                        median(figures(all, "throughput").getLast())
                                / median(figures(all, "sum of rails alone").getLast()),
                        within(1e-6));
    }

    @Test
    void timelineShowsTheBrokenRailFallSilent() throws Exception {
        assumeTrue(Shell.canBuildLabs(), "needs root, for network namespaces");

        JsonNode all = bench("timeline --links 200Mbit,200Mbit --fault cut --size 1MiB --time 2s --warmup 0ms --json")
                .json();

        double broken = median(figures(all, "link broken at").getFirst());
        double restored = median(figures(all, "link restored at").getFirst());
        List<JsonNode> between = figures(all, "sending").stream()
                .filter(slice -> slice.at("/parameters/time-ms").asLong() > broken)
                .filter(slice -> slice.at("/parameters/time-ms").asLong() < restored)
                .toList();
        assertThat(between).anyMatch(slice -> slice.at("/parameters/rail").asInt() == 0 && median(slice) < 1);
        assertThat(between).anyMatch(slice -> slice.at("/parameters/rail").asInt() == 1 && median(slice) > 1);
    }

    @Test
    void calibrationPrintsAFileOfSettings() throws Exception {
        String printed = bench("calibrate --size 4KiB --warmup 0ms --round-time 1ms --rounds 1")
                .success();

        assertThat(printed).containsPattern("auto pushes [1-9]").contains("time of auto over that of these lengths");
        assertThat(printed.lines().filter(line -> line.startsWith("tocl.")).map(line -> line.split(" ", -1)[0]))
                .containsExactly("tocl.push", "tocl.shm.inline", "tocl.shm.direct");
        Path file = Files.writeString(folder.resolve("found.properties"), printed);
        Map<String, String> settings = Map.of(
                "tocl.config",
                file.toString(),
                "tocl.directory",
                folder.resolve("directory").toString());
        Tocl.join("calibrated", settings).close();
    }

    @Test
    void secondMachineIsReachedOverSsh() throws Exception {
        assumeTrue(Shell.canBuildLabs() && Programs.exists("/usr/sbin/sshd"), "needs root and openssh-server");

        String out = shell.withSshToHost2("""
                "$1" bench pingpong --hosts localhost,host2 --ssh-config config --out two.json \\
                  --set tocl.rails=tcp:10.77.1.0/24 --warmup 0ms --round-time 2ms --rounds 2
                """).success();

        assertThat(out).containsPattern("localhost \\+ host2 .* one way");
        assertThat(JsonMapper.shared()
                        .readTree(folder.resolve("two.json"))
                        .at("/hosts/host2/processors")
                        .asInt())
                .isPositive();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            stream --out a.np                    | are for ping-pong
            curve --out a.txt                    | must end in .json, .csv or .np
            curve --out nowhere/a.csv            | a folder that exists
            curve --path shm --striping weighted | needs rails
            patterns --ranks 3                   | needs --ranks 4, 8, 16 or 32
            --label mine curve                   | after the method's name
            """)
    void misuseIsExplainedBeforeAnythingRuns(String arguments, String complaint) throws Exception {
        Shell.Result result = bench(arguments);

        assertThat(result.complaint(2)).contains(complaint);
        assertThat(result.err()).doesNotContain("[1/");
    }

    private static List<JsonNode> figures(JsonNode all, String figure) {
        return all.required("results")
                .valueStream()
                .filter(result -> result.required("figure").asString().equals(figure))
                .toList();
    }

    private static double median(JsonNode result) {
        return result.requiredAt("/value/median").asDouble();
    }

    private Shell.Result bench(String arguments) throws IOException, InterruptedException {
        return shell.tocl(("bench " + arguments).split(" ", -1));
    }
}
