package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Ping-pong in NetPIPE's three columns: bytes, megabits of 2^20 bits a second, and the seconds of one way. */
final class NetPipe {
    private NetPipe() {}

    static boolean suits(Trial trial) {
        return List.of(Method.PINGPONG, Method.CURVE, Method.ABLATION).contains(trial.method());
    }

    /** Several curves each get a comment, and two empty lines between them, which makes them gnuplot's data sets. */
    static String of(List<Result> results) {
        Map<String, Map<Long, String>> curves = new LinkedHashMap<>();
        for (Result result : results) {
            if (result.figure().equals(Figure.ONE_WAY.label())
                    && result.parameters().get(Parameter.SIZE) instanceof Number size) {
                long bytes = size.longValue();
                double seconds = result.value().median() / 1e6;
                double megabits = bytes * 8.0 / (1 << 20) / seconds;
                curves.computeIfAbsent(name(result), _ -> new TreeMap<>())
                        .put(bytes, String.format(Locale.ROOT, "%8d %f %.9f\n", bytes, megabits, seconds));
            }
        }
        return curves.entrySet().stream()
                .map(curve -> (curves.size() > 1 ? "# " + curve.getKey() + "\n" : "")
                        + String.join("", curve.getValue().values()))
                .collect(Collectors.joining("\n\n"));
    }

    private static String name(Result result) {
        return Table.printable(result.parameters().keySet().stream()
                .filter(name -> !name.equals(Parameter.SIZE))
                .map(name -> ", " + name + " " + result.spell(name))
                .collect(Collectors.joining("", result.label(), "")));
    }
}
