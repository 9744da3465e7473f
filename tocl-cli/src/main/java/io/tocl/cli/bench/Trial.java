package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.bench.work.Steps;
import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.Link;
import io.tocl.cli.lab.Network;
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
        if (!(parameters.get(Parameter.LINKS) instanceof Network(int hosts, List<Link> links))) {
            return Optional.empty();
        }
        long used = parameters.containsKey(Parameter.RAILS) ? whole(Parameter.RAILS) : links.size();
        return Optional.of(new Network(Math.max(hosts, hostOf(ranks() - 1) + 1), links.subList(0, (int) used)));
    }

    /** Returns the real machines that it runs on, if any. */
    Optional<Hosts> hosts() {
        return parameters.get(Parameter.HOSTS) instanceof Hosts hosts ? Optional.of(hosts) : Optional.empty();
    }

    /** Returns how many processes a leader and its followers are. */
    int ranks() {
        return parameters.containsKey(Parameter.RANKS) ? (int) whole(Parameter.RANKS) : 2;
    }

    /** Returns which host a rank plays, from 0 for the leader's, if the trial is between hosts. */
    int hostOf(int rank) {
        return parameters.containsKey(Parameter.LOCAL_PEERS)
                ? Math.max(0, rank - (int) whole(Parameter.LOCAL_PEERS))
                : rank;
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
        return network().isPresent()
                || hosts().isPresent()
                || (parameters.get(Parameter.PATH) instanceof Route route && route.isRail());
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
        return Parameter.spell(name, parameters.getOrDefault(name, ""));
    }

    /** Returns the parameters of a figure at a point within the run, which tells the step that it belongs to. */
    public Map<String, Object> at(Map<String, Object> point) {
        Map<String, Object> all = new LinkedHashMap<>(parameters);
        all.putAll(point);
        all.values().removeIf(Steps.class::isInstance);
        return all;
    }

    @Override
    public String toString() {
        return parameters.keySet().stream()
                .filter(name -> !name.equals(Parameter.MIX))
                .map(name -> ", " + name + " " + spell(name))
                .collect(Collectors.joining("", method.toString(), ""));
    }
}
