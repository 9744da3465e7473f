package io.tocl.cli.plot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.cli.Shell;
import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.Spread;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.NodeList;

/** Which charts results become, and what their pictures say. */
class ChartsTest {
    private static final String MARKUP = "<script>alert(\"&\")</script>";

    @TempDir
    Path folder;

    @BeforeAll
    static void needNoScreen() {
        System.setProperty("java.awt.headless", "true");
    }

    private static Result result(
            String label, String method, String figure, String unit, double value, Map<String, Object> parameters) {
        return new Result(label, method, parameters, figure, unit, Spread.of(List.of(value)), "shaped");
    }

    /** Parses the SVG, and returns each of its texts. The ticks of a logarithmic axis are outlines. */
    private static List<String> words(Chart chart) throws Exception {
        NodeList texts = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(Drawing.svg(chart)))
                .getElementsByTagName("text");
        return IntStream.range(0, texts.getLength())
                .mapToObj(i -> texts.item(i).getTextContent())
                .toList();
    }

    private static Chart only(List<Result> results) {
        List<Chart> charts = Charts.of(results);
        assertThat(charts).hasSize(1);
        return charts.getFirst();
    }

    @Test
    void peersLieOverACurve() throws Exception {
        List<Result> results = new ArrayList<>();
        for (long size : List.of(0L, 8L, 1024L, 1L << 20)) {
            double time = 1 + size / 1e3;
            results.add(result("tocl", "curve", "one way", "us", time, Map.of("size", size)));
            results.add(result("ucx", "pingpong", "one way", "us", 2 * time, Map.of("size", size, "memory", "native")));
        }

        assertThat(words(only(results)))
                .contains("pingpong: one way by size", "(shaped links)", "tocl", "ucx")
                .contains("one way (µs), logarithmic", "message size (bytes), logarithmic");
    }

    @Test
    void bondingGoesByRailsBesideItsFloor() throws Exception {
        List<Result> results = new ArrayList<>();
        for (long rails = 1; rails <= 3; rails++) {
            for (String figure : List.of("throughput", "sum of iperf3")) {
                results.add(result("tocl", "bonding", figure, "Mbit/s", 950.0 * rails, Map.of("rails", rails)));
            }
        }

        assertThat(words(only(results))).contains("number of rails", "throughput (Mbit/s)", "bonded", "sum of iperf3");
    }

    @Test
    void eachTimelineHasALineARailAndItsOwnMarks() throws Exception {
        List<Result> results = new ArrayList<>();
        Map.of("cut", 100.0, "down", 200.0).forEach((fault, at) -> {
            results.add(result("tocl", "timeline", "link broken at", "ms", at, Map.of("fault", fault)));
            for (long i = 0; i < 12; i++) {
                Map<String, Object> point = Map.of("fault", fault, "time-ms", i / 2 * 50, "rail", i % 2);
                results.add(result("tocl", "timeline", "sending", "Mbit/s", (double) i, point));
            }
        });

        List<Chart> charts = Charts.of(results);

        assertThat(charts)
                .extracting(chart -> chart.note() + " " + chart.marks())
                .containsExactlyInAnyOrder(
                        "tocl, fault cut (shaped links) {link broken=100.0}",
                        "tocl, fault down (shaped links) {link broken=200.0}");
        assertThat(words(charts.getFirst())).contains("rail 0", "rail 1", "link broken", "time (ms)");
    }

    @Test
    void percentilesShareAnAxis() throws Exception {
        List<Result> results = new ArrayList<>();
        for (String figure : List.of("p50", "p99", "p99.9")) {
            for (long rate : List.of(100L, 5000L)) {
                results.add(result("tocl", "latency", figure, "us", figure.length(), Map.of("rate", rate)));
            }
        }

        assertThat(words(only(results)))
                .contains("latency by percentile", "latency (µs)", "5000 messages/s")
                .containsSubsequence("50%", "99%", "99.9%");
    }

    @Test
    void crowdedChartIsSplitAndLosesNoFigure() {
        List<Result> results = new ArrayList<>();
        for (long i = 0; i < 16; i++) {
            Map<String, Object> point = Map.of("size", 8 + i % 2, "path", i / 2 % 2 == 0 ? "shm" : "tcp");
            results.add(result("peer " + i / 4, "pingpong", "one way", "us", (double) i, point));
        }

        assertThat(Charts.of(results))
                .hasSize(2)
                .allSatisfy(chart -> assertThat(chart.points()).hasSize(8));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "-1, -0.5", "1e-300, 1e17", "3, 3"})
    void anyValuesCanBeDrawn(double one, double other) throws Exception {
        for (List<Object> at : List.of(List.<Object>of(0L, 1L << 40), List.<Object>of("a", "b"))) {
            String name = at.getFirst() instanceof Long ? "size" : "variant";
            Chart chart = only(List.of(
                    result("tocl", "m", "f", "x", one, Map.of(name, at.getFirst())),
                    result("tocl", "m", "f", "x", other, Map.of(name, at.getLast()))));

            assertThat(words(chart)).anyMatch(text -> text.startsWith("f (x)"));
        }
    }

    @Test
    void usersTextStaysText() throws Exception {
        List<Result> results = List.of(
                result(MARKUP, "../" + MARKUP, MARKUP, MARKUP, 1, Map.of(MARKUP, MARKUP)),
                result("bell\u0007\uffff", "../" + MARKUP, MARKUP, MARKUP, 2, Map.of(MARKUP, MARKUP)));
        Chart chart = only(results);

        String page = Page.of(
                MARKUP, List.of(chart), List.of(new Source(Path.of("<b>.json"), Map.of("settings", MARKUP), results)));

        assertThat(words(chart)).contains(MARKUP, "bell??");
        assertThat(new String(Drawing.svg(chart), UTF_8)).doesNotContain("<script");
        assertThat(chart.fileName()).matches("[a-z-]+");
        assertThat(page)
                .contains("&lt;script&gt;alert(&quot;&amp;&quot;)")
                .doesNotContain("<script", "<b>", "http:", "https:");
    }

    @Test
    void commandWritesEachFormAndSparesItsInput() throws Exception {
        Shell shell = new Shell(folder);
        String columns = "8 61.0 0.000001\n1024 3906.25 0.000002\n";
        Files.writeString(folder.resolve("a.np"), columns);

        assertThat(shell.tocl("plot", "--html", "a.np", "a.np").complaint(2)).contains("must end in .html");
        assertThat(shell.tocl("plot", "a.np", "--png", "charts", "--svg", "charts", "--html", "a.html")
                        .success()
                        .lines())
                .containsExactly(
                        "charts/01-pingpong-one-way-by-size.png",
                        "charts/02-pingpong-bandwidth-by-size.png",
                        "charts/01-pingpong-one-way-by-size.svg",
                        "charts/02-pingpong-bandwidth-by-size.svg",
                        "a.html");

        assertThat(folder.resolve("a.np")).hasContent(columns);
        BufferedImage image = ImageIO.read(
                folder.resolve("charts/01-pingpong-one-way-by-size.png").toFile());
        assertThat(image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
                .contains(0xff0072b2);
    }
}
