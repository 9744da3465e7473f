package io.tocl.cli.plot;

import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.Results;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.process.Failure;
import io.tocl.cli.text.UserFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One result file.
 *
 * @param facts what it says of how its figures were measured, by name
 */
record Source(Path file, Map<String, String> facts, List<Result> results) {
    /** A larger value is no measurement, and would leave no room for an axis. */
    private static final double MOST = 1e18;

    /** Reads a file in any of the forms, which its content tells apart. */
    static Source read(Path path) {
        UserFile file = UserFile.read(path);
        String start = file.text().stripLeading();
        Source source;
        if (start.startsWith("{") || start.startsWith("[") || start.startsWith("/")) {
            source = JsonForm.read(file);
        } else if (CsvForm.recognizes(file)) {
            source = CsvForm.read(file);
        } else if (NetPipeForm.recognizes(file)) {
            source = NetPipeForm.read(file);
        } else {
            throw foreign(file);
        }
        if (source.results.isEmpty()) {
            throw file.refuse("it holds no figures");
        }
        return new Source(path, source.facts, numberRepeats(source.results));
    }

    /** Runs that were joined in one file would otherwise make one line that goes to and fro. */
    private static List<Result> numberRepeats(List<Result> results) {
        Map<List<Object>, Integer> seen = new HashMap<>();
        List<Result> numbered = new ArrayList<>();
        for (Result result : results) {
            int run = seen.merge(result.key(), 1, Integer::sum);
            numbered.add(run == 1 ? result : result.labelled(result.label() + ", run " + run));
        }
        return numbered;
    }

    static Failure foreign(UserFile file) {
        return file.refuse("it is no result file; 'tocl bench --out FILE.json' makes one");
    }

    static Failure otherVersion(UserFile file, String place, Object version) {
        return file.refuse(place + " has version " + version + ", and this ToCL reads version " + Results.VERSION);
    }

    /** Returns a result that can be drawn, or refuses it by its place in the file. */
    static Result checked(UserFile file, String place, Result result) {
        Spread value = result.value();
        if (!(-MOST < value.min()
                && value.min() <= value.median()
                && value.median() <= value.max()
                && value.max() < MOST)) {
            throw file.refuse(place + ": min " + value.min() + ", median " + value.median() + " and max " + value.max()
                    + " are out of order or of range");
        }
        if (result.method().isBlank() || result.figure().isBlank()) {
            throw file.refuse(place + ": it names no method or no figure");
        }
        result.parameters().forEach((name, given) -> {
            if (Parameter.isBytes(name) && !(given instanceof Long bytes && bytes >= 0)) {
                throw file.refuse(
                        place + ": " + name + " is '" + given + "', and must be a plain whole number of bytes");
            }
        });
        return result;
    }

    /** Returns all results. Where files have the same figure under the same label, that label gets each file's name. */
    static List<Result> merge(List<Source> sources) {
        Map<List<Object>, Path> firstSeen = new HashMap<>();
        Set<String> shared = new HashSet<>();
        for (Source source : sources) {
            for (Result result : source.results) {
                if (!firstSeen.computeIfAbsent(result.key(), _ -> source.file).equals(source.file)) {
                    shared.add(result.label());
                }
            }
        }
        boolean namesDiffer = sources.stream()
                        .map(source -> source.file.getFileName())
                        .distinct()
                        .count()
                == sources.size();
        List<Result> all = new ArrayList<>();
        for (Source source : sources) {
            String suffix = " (" + (namesDiffer ? source.file.getFileName() : source.file) + ")";
            source.results.forEach(result ->
                    all.add(shared.contains(result.label()) ? result.labelled(result.label() + suffix) : result));
        }
        return all;
    }
}
