package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * One figure at one point of a sweep. Its components are the keys of the JSON form.
 *
 * @param label whose figure it is: a contender's name, or the user's words
 * @param parameters numbers, and other values that count by their text
 * @param network whether the links were shaped, emulated or both; empty if neither
 */
public record Result(
        String label,
        String method,
        Map<String, Object> parameters,
        String figure,
        String unit,
        Spread value,
        String network) {

    /** Returns this under another label. */
    public Result labelled(String other) {
        return new Result(other, method, parameters, figure, unit, value, network);
    }

    /** Returns what two measurements of the same thing have in common. */
    public List<Object> key() {
        return List.of(label, method, parameters, figure);
    }

    /** Returns a parameter as users write it, or nothing if this has none of that name. */
    public String spell(String name) {
        return Parameter.spell(name, parameters.getOrDefault(name, ""));
    }

    /** Returns the name of every parameter that one of them has, in the order in which they first come. */
    public static List<String> parameterNames(Collection<Result> results) {
        return results.stream()
                .flatMap(result -> result.parameters.keySet().stream())
                .distinct()
                .toList();
    }

    /** Returns a row for each figure. Unless {@code whole}, the label is left out, and the method if all share it. */
    public static Table table(List<Result> results, boolean whole) {
        List<String> names = parameterNames(results);
        boolean mixed = whole || results.stream().map(Result::method).distinct().count() > 1;
        List<String> headings = new ArrayList<>(List.of("label", "method"));
        headings.addAll(names);
        headings.addAll(List.of("figure", "median", "spread", "network"));
        Table table = new Table(headings);
        for (Result result : results) {
            List<String> cells = new ArrayList<>(List.of(whole ? result.label() : "", mixed ? result.method() : ""));
            names.forEach(name -> cells.add(result.spell(name)));
            double median = result.value().median();
            cells.add(result.figure());
            cells.add((median == Math.rint(median) ? Long.toString((long) median) : Units.figure(median)) + " "
                    + result.unit());
            cells.add(
                    result.value().min() < result.value().max() ? result.value().range() : "");
            cells.add(result.network());
            table.add(cells);
        }
        return table;
    }
}
