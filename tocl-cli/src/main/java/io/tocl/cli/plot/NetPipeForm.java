package io.tocl.cli.plot;

import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.UserFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads NetPIPE's three columns: bytes, megabits a second and seconds one way. A curve is called after the comment above
 * it, or after the file.
 */
final class NetPipeForm {
    private static final String NUMBER = "\\h+(\\d+(?:[.,]\\d*)?(?:[eE][-+]?\\d{1,3})?)";
    private static final Pattern POINT = Pattern.compile("(\\d{1,15})" + NUMBER + NUMBER);

    /** NetPIPE prints few digits of the seconds, and its versions differ in what a megabit is. */
    private static final double MOST_DISAGREEMENT = 0.25;

    private NetPipeForm() {}

    static boolean recognizes(UserFile file) {
        return file.lines().stream().anyMatch(line -> POINT.matcher(line).matches());
    }

    static Source read(UserFile file) {
        List<Result> results = new ArrayList<>();
        String label = String.valueOf(file.path().getFileName());
        for (int index = 0; index < file.lines().size(); index++) {
            String line = file.lines().get(index);
            String place = "line " + (index + 1);
            if (line.startsWith("#")) {
                label = line.substring(1).strip();
            } else if (!line.isEmpty()) {
                Matcher point = POINT.matcher(line);
                if (!point.matches()) {
                    throw file.refuse(place + " is not NetPIPE's bytes, Mbit/s and seconds");
                }
                long bytes = Long.parseLong(point.group(1));
                double megabits = Double.parseDouble(point.group(2).replace(',', '.'));
                double micros = 1e6 * Double.parseDouble(point.group(3).replace(',', '.'));
                if (micros == 0 || Math.abs(8 * bytes / micros - megabits) > MOST_DISAGREEMENT * megabits) {
                    throw file.refuse(place + ": its Mbit/s do not follow from its bytes and seconds, as NetPIPE's do");
                }
                results.add(Source.checked(file, place, result(label, bytes, Figure.ONE_WAY, micros)));
                results.add(Source.checked(file, place, result(label, bytes, Figure.BANDWIDTH, bytes / micros)));
            }
        }
        return new Source(file.path(), Map.of(), results);
    }

    private static Result result(String label, long bytes, Figure figure, double value) {
        return new Result(
                label,
                Method.PINGPONG.toString(),
                Map.of(Parameter.SIZE, bytes),
                figure.label(),
                figure.unit(),
                Spread.of(List.of(value)),
                "");
    }
}
