package io.tocl.cli.process;

import io.tocl.Tocl;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a child JVM is told on its command line.
 *
 * @param folder the scratch folder of its crew
 * @param parameters what it is to do
 * @param settings what it joins the cluster with
 */
public record Orders(Path folder, Map<String, String> parameters, Map<String, String> settings) {
    private static final String PARAMETER = "--parameter";
    private static final String SETTING = "--setting";

    /** Returns a parameter. */
    public String text(String name) {
        String value = parameters.get(name);
        if (value == null) {
            throw new Failure("the parameter '" + name + "' is missing");
        }
        return value;
    }

    /** Returns a parameter that holds a whole number. */
    public long whole(String name) {
        return Long.parseLong(text(name));
    }

    /** Joins the crew's own cluster, whose directory is in the scratch folder unless a setting says otherwise. */
    public Tocl join() {
        Map<String, String> all = new HashMap<>(settings);
        all.putIfAbsent("tocl.directory", folder.resolve("directory").toString());
        return Tocl.join(String.valueOf(folder.getFileName()), all);
    }

    List<String> toArguments() {
        List<String> arguments = new ArrayList<>(List.of(folder.toString()));
        parameters.forEach((name, value) -> arguments.addAll(List.of(PARAMETER, name, value)));
        settings.forEach((name, value) -> arguments.addAll(List.of(SETTING, name, value)));
        return arguments;
    }

    static Orders parse(String[] arguments) {
        Map<String, String> parameters = new HashMap<>();
        Map<String, String> settings = new HashMap<>();
        for (int i = 1; i < arguments.length; i += 3) {
            (arguments[i].equals(SETTING) ? settings : parameters).put(arguments[i + 1], arguments[i + 2]);
        }
        return new Orders(Path.of(arguments[0]), parameters, settings);
    }
}
