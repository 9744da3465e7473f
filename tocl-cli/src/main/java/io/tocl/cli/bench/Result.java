package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Parameter;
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
}
