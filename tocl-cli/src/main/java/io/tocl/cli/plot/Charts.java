package io.tocl.cli.plot;

import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts results into charts: one quantity of one method each, along what was swept, with few enough lines to read. */
final class Charts {
    /** Stands in for the figures p50, p90 and so on, in hundredths of a percent. */
    static final String PERCENTILE = "percentile";

    /** Tells apart figures that share a chart. */
    private static final String FIGURE = "figure";

    private static final int MOST_LINES = 6;
    private static final int MOST_BARS = 16;
    private static final Pattern PERCENTILE_FIGURE = Pattern.compile("p(\\d\\d(\\.\\d\\d?)?)");

    /** Where several parameters were swept, the first of these goes across. */
    private static final List<String> PREFERRED = List.of(
            PERCENTILE, Parameter.TIME, Parameter.SECOND_PUSH, Parameter.FIRST_PUSH, Parameter.BLOCK, Parameter.SIZE);

    /** The values of these speak for themselves. */
    private static final List<String> PLAIN =
            List.of(FIGURE, Parameter.PATH, Parameter.LINKS, Parameter.VARIANT, Parameter.PATTERN, Parameter.MEMORY);

    private static final List<String> MARKS = List.of(Figure.BROKEN_AT.label(), Figure.RESTORED_AT.label());

    private final List<Result> marks;
    private final List<Chart> charts = new ArrayList<>();

    private Charts(List<Result> marks) {
        this.marks = marks;
    }

    /** A figure that stands alone gets no chart, unless there is nothing else. */
    static List<Chart> of(List<Result> results) {
        Charts maker = new Charts(results.stream()
                .filter(result -> MARKS.contains(result.figure()))
                .toList());
        List<Result> drawn = results.stream()
                .filter(result -> !MARKS.contains(result.figure()))
                .map(Charts::gather)
                .toList();
        group(drawn, result -> List.of(result.method(), result.figure(), result.unit()))
                .forEach(maker::add);
        List<Chart> telling = maker.charts.stream()
                .filter(chart -> chart.points().count() > 1)
                .toList();
        return telling.isEmpty() ? maker.charts : telling;
    }

    /** Gives figures that belong in one chart one name, and a parameter that tells them apart. */
    private static Result gather(Result result) {
        Map<String, Object> parameters = new LinkedHashMap<>(result.parameters());
        String figure = result.figure();
        Matcher percentile = PERCENTILE_FIGURE.matcher(figure);
        if (percentile.matches()) {
            parameters.put(PERCENTILE, Math.round(100 * Double.parseDouble(percentile.group(1))));
            figure = "latency";
        } else if (is(Method.BONDING, result) && result.unit().equals(Figure.THROUGHPUT.unit())) {
            parameters.put(FIGURE, figure.equals(Figure.THROUGHPUT.label()) ? "bonded" : figure);
            figure = Figure.THROUGHPUT.label();
        } else if (figure.startsWith("sent on rail ")) {
            parameters.put(FIGURE, figure.substring("sent on ".length()));
            figure = "sent for a message";
        }
        String method = result.method();
        if (is(Method.CURVE, result) && parameters.containsKey(Parameter.SIZE)) {
            method = Method.PINGPONG.toString();
        }
        if (method.equals(Method.PINGPONG.toString())) {
            parameters.remove(Parameter.MEMORY, Parameter.Memory.NATIVE.toString()); // as curves and NetPIPE have it
        }
        return new Result(result.label(), method, parameters, figure, result.unit(), result.value(), result.network());
    }

    private static boolean is(Method method, Result result) {
        return result.method().equals(method.toString());
    }

    private void add(List<Result> results) {
        String across = across(results);
        List<String> varying = Result.parameterNames(results).stream()
                .filter(name -> !name.equals(across) && distinct(results, result -> result.spell(name)) > 1)
                .toList();
        boolean labelled = varying.isEmpty() || distinct(results, Result::label) > 1;
        Collection<List<Result>> series = group(results, result -> name(result, labelled, varying));
        Collection<List<Result>> parts = List.of(results);
        if (Parameter.TIME.equals(across)) {
            // Each run has its own moments to mark.
            parts = group(results, result -> List.of(result.label(), run(result)));
        } else if (varying.contains(Parameter.RECEIVER)) {
            parts = group(results, result -> result.spell(Parameter.RECEIVER));
        } else if (across != null) {
            parts = group(results, result -> result.parameters().get(across) instanceof Long);
        }
        if (parts.size() == 1 && !varying.isEmpty() && series.size() > (across == null ? MOST_BARS : MOST_LINES)) {
            String first = varying.getFirst();
            parts = first.equals(Parameter.RAIL) ? parts : group(results, result -> result.spell(first));
        }
        if (parts.size() > 1) {
            parts.forEach(this::add);
            return;
        }
        List<Chart.Series> lines = new ArrayList<>();
        for (List<Result> one : series) {
            String name = name(one.getFirst(), labelled, varying);
            List<Chart.Point> points = one.stream()
                    .map(result -> new Chart.Point(
                            result.parameters().get(across) instanceof Long at ? at : 0, result.value()))
                    .toList();
            if (across == null) {
                points.forEach(point -> lines.add(new Chart.Series(name, List.of(point))));
            } else {
                lines.add(new Chart.Series(name, points));
            }
        }
        Result first = results.getFirst();
        String title = (first.method().equals(first.figure()) ? "" : first.method() + ": ")
                + first.figure()
                + (across == null ? "" : " by " + across.replace(Parameter.TIME, "time"));
        String quantity = first.figure() + " (" + (first.unit().equals("us") ? "µs" : first.unit()) + ")";
        String note = note(results, labelled, across, varying);
        for (int from = 0; from < lines.size(); from += MOST_BARS) {
            List<Chart.Series> some = lines.subList(from, Math.min(lines.size(), from + MOST_BARS));
            charts.add(new Chart(
                    title, note, across, quantity, some, Parameter.TIME.equals(across) ? marksOf(first) : Map.of()));
        }
    }

    /** Returns the parameter that was swept through numbers, if any. */
    private static @Nullable String across(List<Result> results) {
        List<String> names =
                new ArrayList<>(is(Method.BONDING, results.getFirst()) ? List.of(Parameter.RAILS) : List.of());
        names.addAll(PREFERRED);
        names.addAll(Result.parameterNames(results));
        return names.stream()
                .filter(name -> results.stream()
                                .map(result -> result.parameters().get(name))
                                .filter(Long.class::isInstance)
                                .distinct()
                                .count()
                        > 1)
                .findFirst()
                .orElse(null);
    }

    private static String name(Result result, boolean labelled, List<String> names) {
        Stream<String> values =
                names.stream().filter(result.parameters()::containsKey).map(name -> words(name, result.spell(name)));
        String name = Stream.concat(labelled ? Stream.of(result.label()) : Stream.empty(), values)
                .collect(Collectors.joining(", "));
        return name.isEmpty() ? result.label() : name;
    }

    private static String words(String name, String value) {
        return name.equals(Parameter.RATE) ? value + " messages/s" : PLAIN.contains(name) ? value : name + " " + value;
    }

    private static String note(List<Result> results, boolean labelled, @Nullable String across, List<String> varying) {
        List<String> common = Result.parameterNames(results).stream()
                .filter(name -> !name.equals(across) && !varying.contains(name))
                .toList();
        String networks = results.stream()
                .map(Result::network)
                .filter(network -> !network.isEmpty())
                .distinct()
                .collect(Collectors.joining(" or "));
        String shared = labelled && common.isEmpty() ? "" : name(results.getFirst(), !labelled, common);
        return (shared + (networks.isEmpty() ? "" : " (" + networks + " links)")).strip();
    }

    private Map<String, Double> marksOf(Result sample) {
        Map<String, Double> found = new LinkedHashMap<>();
        for (Result mark : marks) {
            if (mark.label().equals(sample.label()) && run(mark).equals(run(sample))) {
                found.put(mark.figure().replaceFirst(" at$", ""), mark.value().median());
            }
        }
        return found;
    }

    /** Returns the parameters of the timeline that a figure is from. */
    private static Map<String, Object> run(Result result) {
        Map<String, Object> parameters = new HashMap<>(result.parameters());
        parameters.keySet().removeAll(List.of(Parameter.TIME, Parameter.RAIL));
        return parameters;
    }

    private static long distinct(List<Result> results, Function<Result, Object> property) {
        return results.stream().map(property).distinct().count();
    }

    private static Collection<List<Result>> group(List<Result> results, Function<Result, Object> key) {
        return results.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
