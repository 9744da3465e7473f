package io.tocl.cli.bench;

import io.tocl.cli.text.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.dataformat.csv.CsvMapper;
import tools.jackson.dataformat.csv.CsvWriteFeature;

/** Results as a table for a spreadsheet. Each line says where it was measured, so that files can be joined. */
final class Csv {
    /** What a spreadsheet would take for the start of a formula, even in quotes. */
    private static final Pattern FORMULA = Pattern.compile("[\\s\\h]*[=+\\-@\\uff1d\\uff0b\\uff0d\\uff20]");

    private Csv() {}

    static String of(Results all) {
        List<String> names = Result.parameterNames(all.results());
        List<Object> headings = new ArrayList<>(List.of("version", "label", "method"));
        headings.addAll(names);
        headings.addAll(List.of("figure", "unit", "median", "min", "max", "rounds", "network"));
        headings.addAll(List.of("date", "machine", "jdk", "settings"));
        List<List<Object>> rows = new ArrayList<>(List.of(cells(headings)));
        StringBuilder machines = new StringBuilder(all.machine().describe());
        all.hosts().forEach((name, machine) -> machines.append(" | " + name + ": " + machine.describe()));
        String settings =
                all.settings().entrySet().stream().map(String::valueOf).collect(Collectors.joining(" "));
        for (Result result : all.results()) {
            Spread value = result.value();
            List<Object> row = new ArrayList<>(List.of(all.version(), result.label(), result.method()));
            names.forEach(name -> row.add(result.parameters().getOrDefault(name, "")));
            row.addAll(List.of(result.figure(), result.unit(), value.median(), value.min(), value.max()));
            row.addAll(List.of(value.rounds().size(), result.network()));
            row.addAll(List.of(all.date(), machines, all.machine().jdk(), settings));
            rows.add(cells(row));
        }
        String text = CsvMapper.builder()
                .enable(CsvWriteFeature.ALWAYS_QUOTE_STRINGS)
                .build()
                .writeValueAsString(rows);
        // Without the mark, Excel reads UTF-8 in the local code page.
        return text.chars().allMatch(c -> c < 128) ? text : "\ufeff" + text;
    }

    private static List<Object> cells(List<Object> values) {
        return values.stream()
                .map(value -> value instanceof Number ? value : asText(value.toString()))
                .toList();
    }

    /** A spreadsheet that expects semicolons starts a cell after each of those, too. */
    private static String asText(String text) {
        return Arrays.stream(Table.printable(text).split(";", -1))
                .map(part -> FORMULA.matcher(part.replace("\"", "")).lookingAt() ? "'" + part : part)
                .collect(Collectors.joining(";"));
    }
}
