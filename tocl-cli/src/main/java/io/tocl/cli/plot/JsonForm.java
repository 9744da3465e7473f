package io.tocl.cli.plot;

import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.Results;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.UserFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Reads the JSON form of {@link Results}. Keys that it does not know pass, and those that only inform may be absent. */
final class JsonForm {
    private JsonForm() {}

    static Source read(UserFile file) {
        JsonNode root = file.json();
        if (!root.path("results").isArray() || !root.path("version").isNumber()) {
            throw Source.foreign(file);
        }
        if (root.path("version").doubleValue(0) != Results.VERSION) {
            throw Source.otherVersion(file, "it", root.path("version"));
        }
        List<Result> results = new ArrayList<>();
        for (JsonNode node : root.path("results")) {
            String place = "result " + (results.size() + 1);
            results.add(Source.checked(file, place, result(file, place, node)));
        }
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("date", words(root.path("date")));
        facts.put("machine", words(root.path("machine")));
        facts.put("other hosts", words(root.path("hosts")));
        facts.put("JVM options", words(root.path("jvmOptions")));
        facts.put("settings", words(root.path("settings")));
        facts.put("pace", words(root.path("pace")));
        return new Source(file.path(), facts, results);
    }

    private static Result result(UserFile file, String place, JsonNode node) {
        Function<String, String> text = key -> {
            if (!node.path(key).isString()) {
                throw file.refuse(place + " has no text for '" + key + "'");
            }
            return node.path(key).stringValue();
        };
        Function<String, Double> number = key -> {
            if (!node.path("value").path(key).isNumber()) {
                throw file.refuse(place + " has no number for '" + key + "' in its 'value'");
            }
            return node.path("value").path(key).doubleValue(Double.NaN);
        };
        if (!node.path("parameters").isObject()) {
            throw file.refuse(place + " has no object for 'parameters'");
        }
        Map<String, Object> parameters = new LinkedHashMap<>();
        node.path("parameters").forEachEntry((name, value) -> parameters.put(name, parameter(value)));
        Spread value = new Spread(number.apply("median"), number.apply("min"), number.apply("max"), List.of());
        return new Result(
                text.apply("label"),
                text.apply("method"),
                parameters,
                text.apply("figure"),
                text.apply("unit"),
                value,
                words(node.path("network")));
    }

    /** A swept setting is written as text, and may still be a number. */
    private static Object parameter(JsonNode value) {
        boolean whole = value.isNumber() && value.canConvertToExactIntegral() && value.canConvertToLong();
        return whole ? (Object) value.longValue() : Parameter.numberOrText(words(value));
    }

    private static String words(JsonNode node) {
        if (node.isObject()) {
            return node.propertyStream()
                    .map(entry -> entry.getKey() + ": " + words(entry.getValue()))
                    .collect(Collectors.joining(", "));
        }
        if (node.isArray()) {
            return node.valueStream().map(JsonForm::words).collect(Collectors.joining(" "));
        }
        return node.isNull() ? "" : node.asString("");
    }
}
