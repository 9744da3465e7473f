package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.Network;
import io.tocl.cli.text.Units;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** One method with one value for each of its {@link Parameter}s. */
public record Trial(Method method, Map<String, Object> parameters) {
    /** Makes one with no parameters yet. */
    public static Trial of(Method method) {
        return new Trial(method, Map.of());
    }

    /** Returns this trial with one more parameter. */
    public Trial with(String name, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(parameters);
        more.put(name, value);
        return new Trial(method, more);
    }

    /** Returns each of {@code trials} once for each value of a further parameter. */
    static List<Trial> sweep(List<Trial> trials, String name, List<?> values) {
        return trials.stream()
                .flatMap(trial -> values.stream().map(value -> trial.with(name, value)))
                .toList();
    }

    /** Returns a parameter that holds a whole number. */
    public long whole(String name) {
        return Long.parseLong(spellPlainly(name));
    }

    /** Returns the lab that it runs in, if any. */
    public Optional<Network> network() {
        return parameters.get(Parameter.LINKS) instanceof Network network ? Optional.of(network) : Optional.empty();
    }

    /** Returns what a failover does to the first link. */
    public Action fault() {
        if (parameters.get(Parameter.FAULT) instanceof Action fault) {
            return fault;
        }
        throw new IllegalStateException("no fault in " + this);
    }

    /** Tells whether its messages go over rails. */
    boolean isBetweenHosts() {
        return network().isPresent() || (parameters.get(Parameter.PATH) instanceof Route route && route.isRail());
    }

    /** Returns the form in which a child is told. */
    public Map<String, String> toParameters() {
        return parameters.keySet().stream().collect(Collectors.toMap(name -> name, this::spellPlainly));
    }

    private String spellPlainly(String name) {
        return String.valueOf(parameters.get(name));
    }

    /** Returns a parameter as users write it. */
    String spell(String name) {
        Object value = parameters.get(name);
        return name.equals(Parameter.SIZE) && value instanceof Number bytes
                ? Units.size(bytes.longValue())
                : spellPlainly(name);
    }

    @Override
    public String toString() {
        return parameters.keySet().stream()
                .map(name -> ", " + name + " " + spell(name))
                .collect(Collectors.joining("", method.toString(), ""));
    }
}
