package io.tocl.cli.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tocl plot}. */
@Command(name = "plot", description = "Draws result files as charts, and as one HTML report.", sortOptions = false)
public final class PlotCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "From --out of bench or compare, as JSON or CSV; or NetPIPE's three columns.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--html",
            paramLabel = "FILE",
            description = "One page with all charts and figures. Without any of these options, report.html.")
    @Nullable
    Path html;

    @Option(names = "--png", paramLabel = "FOLDER", description = "Gets a PNG file for each chart.")
    @Nullable
    Path png;

    @Option(names = "--svg", paramLabel = "FOLDER", description = "Gets an SVG file for each chart.")
    @Nullable
    Path svg;

    @Option(names = "--title", paramLabel = "TEXT", description = "The heading of the page.")
    String title = "Benchmark results";

    private PlotCommand() {}

    @Override
    public Integer call() {
        System.setProperty("java.awt.headless", "true");
        Path page = html == null && png == null && svg == null ? Path.of("report.html") : html;
        if (page != null) {
            // Who leaves out the page's name would otherwise lose the first result file.
            if (!page.toString().matches("(?is).*\\.html?")) {
                throw new Misuse("--html " + page + ": the page's name must end in .html");
            }
            WholeFile.checkWritable("--html", page);
            files.forEach(file -> WholeFile.checkDiffers(page, file));
        }
        List<Source> sources = files.stream().distinct().map(Source::read).toList();
        List<Chart> charts = Charts.of(Source.merge(sources));
        Drawing.requireFonts();
        if (png != null) {
            writeEach(charts, png, "png", Drawing::png);
        }
        if (svg != null) {
            writeEach(charts, svg, "svg", Drawing::svg);
        }
        if (page != null) {
            write(page, Page.of(title, charts, sources).getBytes(UTF_8));
        }
        return 0;
    }

    private static void writeEach(List<Chart> charts, Path folder, String extension, Function<Chart, byte[]> draw) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new Misuse("--" + extension + " " + folder + ": name a folder that exists or can be made");
        }
        for (int i = 0; i < charts.size(); i++) {
            Chart chart = charts.get(i);
            String name = String.format(Locale.ROOT, "%02d-%s.%s", i + 1, chart.fileName(), extension);
            write(folder.resolve(name), draw.apply(chart));
        }
    }

    private static void write(Path file, byte[] content) {
        WholeFile.write(file, content);
        System.out.println(Table.printable(file.toString()));
    }
}
