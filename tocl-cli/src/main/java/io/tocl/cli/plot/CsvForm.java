package io.tocl.cli.plot;

import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.Results;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.UserFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.ListIterator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.MappingIterator;
import tools.jackson.dataformat.csv.CsvMapper;
import tools.jackson.dataformat.csv.CsvReadFeature;
import tools.jackson.dataformat.csv.CsvSchema;

/** Reads the CSV form of {@link Results}, also as a spreadsheet saves it again. Other columns are parameters. */
final class CsvForm {
    private static final int MOST_ROW_LINES = 16;
    private static final List<String> NEEDED = List.of("label", "method", "figure", "unit", "median", "min", "max");
    private static final List<String> VALUES = List.of("median", "min", "max");
    private static final List<String> FACTS = List.of("date", "machine", "settings");
    private static final List<String> OTHERS = List.of("version", "rounds", "network", "jdk", "");

    /** The separator is what follows the heading {@code median}, or what comes before it if that is the last. */
    private static final Pattern HEADINGS =
            Pattern.compile("(?i)(?:^|([,;\\t|]))[\\h\"]*median[\"\\p{Zs}]*([,;\\t|]|$)");

    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][-+]?\\d+)?");
    private static final Pattern GROUPED = Pattern.compile("-?[1-9]\\d{0,2},\\d{3}");

    /** The mark that keeps a spreadsheet from taking text for a formula. */
    private static final Pattern GUARD = Pattern.compile("(?<=^|;)'(?=[\\h\"]*[=+\\-@\\uff1d\\uff0b\\uff0d\\uff20])");

    private final UserFile file;
    private final List<Row> rows = new ArrayList<>();

    private record Row(String place, Map<String, String> cells) {
        String get(String heading) {
            return cells.getOrDefault(heading, "");
        }
    }

    private CsvForm(UserFile file) {
        this.file = file;
    }

    static boolean recognizes(UserFile file) {
        return file.lines().stream().anyMatch(CsvForm::isHeadings);
    }

    private static boolean isHeadings(String line) {
        return HEADINGS.matcher(line).find() && line.toLowerCase(Locale.ROOT).contains("figure");
    }

    static Source read(UserFile file) {
        CsvForm form = new CsvForm(file);
        form.split();
        form.checkDecimalMarks();
        Map<String, String> facts = new LinkedHashMap<>();
        for (String fact : FACTS) {
            facts.put(
                    fact,
                    form.rows.stream().map(row -> row.get(fact)).distinct().collect(Collectors.joining(" | ")));
        }
        return new Source(
                file.path(), facts, form.rows.stream().map(form::result).toList());
    }

    /** Whatever stands above the headings is left out. Files that were joined may each have their own. */
    private void split() {
        List<String> headings = List.of();
        char separator = ',';
        ListIterator<String> lines = file.lines().listIterator();
        while (lines.hasNext()) {
            String line = lines.next();
            String place = "line " + lines.nextIndex();
            Matcher median = HEADINGS.matcher(line);
            if (isHeadings(line) && median.find()) {
                separator = (median.group(2) + Objects.toString(median.group(1), ",")).charAt(0);
                headings = headings(place, cells(place, line, lines, separator));
            } else if (!headings.isEmpty() && !line.isEmpty()) {
                addRow(place, headings, cells(place, line, lines, separator));
            }
        }
    }

    private List<String> headings(String place, List<String> cells) {
        List<String> headings =
                cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
        for (String heading : Stream.concat(NEEDED.stream(), headings.stream()).toList()) {
            int count = Collections.frequency(headings, heading);
            if (count != 1 && !heading.isEmpty()) {
                throw file.refuse(
                        place + " has " + (count == 0 ? "no" : "more than one") + " column '" + heading + "'");
            }
        }
        return headings;
    }

    private void addRow(String place, List<String> headings, List<String> cells) {
        if (cells.stream().allMatch(String::isEmpty)) {
            return;
        }
        if (cells.stream().skip(headings.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw file.refuse(place + " has " + cells.size() + " cells under " + headings.size() + " headings");
        }
        Map<String, String> named = new LinkedHashMap<>();
        for (int column = 0; column < Math.min(cells.size(), headings.size()); column++) {
            named.put(headings.get(column), GUARD.matcher(cells.get(column)).replaceAll(""));
        }
        rows.add(new Row(place, named));
    }

    /** A cell in quotes may go on in the next lines. */
    private List<String> cells(String place, String line, ListIterator<String> rest, char separator) {
        StringBuilder row = new StringBuilder(line);
        for (int lines = 1; ; lines++) {
            try {
                return parse(row.toString(), separator);
            } catch (JacksonException e) {
                if (lines == MOST_ROW_LINES || !rest.hasNext()) {
                    throw file.refuse(place + " is damaged: its quotes do not match");
                }
                row.append(' ').append(rest.next());
            }
        }
    }

    private static List<String> parse(String line, char separator) {
        try (MappingIterator<String[]> parsed = CsvMapper.shared()
                .readerFor(String[].class)
                .with(CsvSchema.emptySchema().withColumnSeparator(separator))
                .withFeatures(CsvReadFeature.WRAP_AS_ARRAY, CsvReadFeature.TRIM_SPACES)
                .readValues(line)) {
            return Arrays.stream(parsed.next())
                    .map(cell -> cell.replaceAll("^\\h+|\\h+$", ""))
                    .toList();
        }
    }

    /** A comma is a decimal mark only if no number has a point, and not all look like groups of thousands. */
    private void checkDecimalMarks() {
        List<String> numbers =
                rows.stream().flatMap(row -> VALUES.stream().map(row::get)).toList();
        boolean decimal = numbers.stream().noneMatch(number -> number.contains("."))
                && numbers.stream()
                        .anyMatch(number ->
                                number.contains(",") && !GROUPED.matcher(number).matches());
        for (Row row : rows) {
            for (String heading : VALUES) {
                String cell = row.get(heading);
                if (!NUMBER.matcher(cell).matches() || (cell.contains(",") && !decimal)) {
                    throw file.refuse(
                            row.place + ": " + heading + " is '" + cell + "'; write a plain number, as in 1234.5");
                }
            }
        }
    }

    private Result result(Row row) {
        String version = row.get("version");
        if (!version.isEmpty() && !version.matches(Results.VERSION + "([.,]0*)?")) {
            throw Source.otherVersion(file, row.place, version);
        }
        Map<String, Object> parameters = new LinkedHashMap<>();
        row.cells.forEach((heading, cell) -> {
            if (!cell.isEmpty() && Stream.of(NEEDED, FACTS, OTHERS).noneMatch(known -> known.contains(heading))) {
                // A program that reads a column with gaps as floating point writes 8 back as 8.0.
                parameters.put(heading, Parameter.numberOrText(cell.replaceFirst("^(\\d+)[.,]00?$", "$1")));
            }
        });
        Function<String, Double> number =
                heading -> Double.valueOf(row.get(heading).replace(',', '.'));
        Spread value = new Spread(number.apply("median"), number.apply("min"), number.apply("max"), List.of());
        return Source.checked(
                file,
                row.place,
                new Result(
                        row.get("label"),
                        row.get("method"),
                        parameters,
                        row.get("figure"),
                        row.get("unit"),
                        value,
                        row.get("network")));
    }
}
