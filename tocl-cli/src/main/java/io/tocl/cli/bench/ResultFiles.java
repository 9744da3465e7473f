package io.tocl.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.text.WholeFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The option that saves results, each file in the form that its name asks for. */
public final class ResultFiles {
    @Option(
            names = "--out",
            paramLabel = "FILE",
            showDefaultValue = Visibility.NEVER,
            description = "Also saves the results: as .json, as .csv, or as .np in NetPIPE's columns. May be repeated.")
    List<Path> files = new ArrayList<>();

    private enum Form {
        JSON,
        CSV,
        NP;

        static Form of(Path file) {
            String name = String.valueOf(file.getFileName()).toUpperCase(Locale.ROOT);
            return Arrays.stream(values())
                    .filter(form -> name.endsWith("." + form))
                    .findFirst()
                    .orElseThrow(() -> new Misuse("--out " + file + ": the name must end in .json, .csv or .np"));
        }
    }

    /** Refuses, before time is spent on these trials, a file that could not take their results. */
    public void check(List<Trial> trials) {
        for (Path file : files) {
            if (Form.of(file) == Form.NP && trials.stream().noneMatch(NetPipe::suits)) {
                throw new Misuse("--out " + file + ": NetPIPE's columns are for ping-pong; use .json or .csv");
            }
            WholeFile.checkWritable("--out", file);
        }
    }

    /**
     * Replaces each file, whole or not at all.
     *
     * @param json the JSON form, which holds the components of {@code results} and maybe more
     */
    public void save(Results results, Object json) {
        for (Path file : files) {
            WholeFile.write(
                    file,
                    switch (Form.of(file)) {
                        case JSON -> WholeFile.json(json);
                        case CSV -> Csv.of(results).getBytes(UTF_8);
                        case NP -> NetPipe.of(results.results()).getBytes(UTF_8);
                    });
        }
    }
}
