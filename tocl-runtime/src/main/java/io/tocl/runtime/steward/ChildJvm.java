package io.tocl.runtime.steward;

import io.tocl.EntryPoint;
import io.tocl.ToclException;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How to start a JVM like this one for an entry point. Settings go by its standard input, where nobody reads along. */
public final class ChildJvm {
    /** The flags that decide what code can be found and may do. Sizes, agents and recordings are this JVM's own. */
    private static final List<String> INHERITED = List.of(
            "--add-", "--enable-", "--module-path", "--sun-misc-unsafe-memory-access", "-Djava.io.tmpdir=", "-Duser.");

    private final List<String> command = new ArrayList<>();
    private final List<String> orders = new ArrayList<>();

    /**
     * Checks that a new JVM will find the class.
     *
     * @param given the settings that were passed to {@code join}
     * @param main the class that runs {@link #orders} in the child
     */
    public ChildJvm(
            String cluster,
            Map<String, String> given,
            Class<?> main,
            Class<? extends EntryPoint> code,
            List<String> options) {
        check(code);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        for (String flag : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            if (INHERITED.stream().anyMatch(flag::startsWith)) {
                command.add(flag);
            }
        }
        if (code.getModule().isNamed()) {
            String module = code.getModule().getName();
            String reader = main.getModule().isNamed() ? main.getModule().getName() : "ALL-UNNAMED";
            command.add("--add-modules=" + module);
            command.add("--add-exports=" + module + '/' + code.getPackageName() + '=' + reader);
        }
        command.addAll(options);
        command.addAll(
                main.getModule().isNamed()
                        ? List.of("--module", main.getModule().getName() + '/' + main.getName())
                        : List.of(main.getName()));
        orders.addAll(List.of(cluster, code.getName()));
        settings(given, options).forEach((key, value) -> orders.addAll(List.of(key, value)));
    }

    /** The caller closes the process's standard input to end it. */
    Process start(Birth birth) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(Redirect.INHERIT).redirectError(Redirect.INHERIT);
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        Process process = builder.start();
        List<String> texts = new ArrayList<>(List.of(birth.entryPoint, birth.parent.toString(), birth.line.toString()));
        texts.addAll(orders);
        try {
            OutputStream input = process.getOutputStream();
            input.write(new Letter(texts, birth.argument).toBytes());
            input.flush();
        } catch (IOException ended) {
            // Its exit code tells more.
        }
        return process;
    }

    /** The environment and the working folder are inherited. An option wins over all. */
    private static Map<String, String> settings(Map<String, String> given, List<String> options) {
        Map<String, String> settings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String key : System.getProperties().stringPropertyNames()) {
            if (key.regionMatches(true, 0, "tocl.", 0, "tocl.".length())) {
                settings.put(key, System.getProperty(key, ""));
            }
        }
        given.forEach((key, value) -> settings.put(key.strip(), value));
        settings.putAll(Map.of("tocl.rank", "0", "tocl.ranks", "1"));
        settings.keySet().removeIf(key -> options.stream().anyMatch(option -> option.startsWith("-D" + key + '=')));
        return settings;
    }

    private static void check(Class<? extends EntryPoint> code) {
        try {
            if (!Class.forName(code.getName(), false, ClassLoader.getSystemClassLoader())
                    .equals(code)) {
                throw new ClassNotFoundException();
            }
            var _ = code.getConstructor();
            if (!Modifier.isPublic(code.getModifiers()) || Modifier.isAbstract(code.getModifiers())) {
                throw new NoSuchMethodException();
            }
        } catch (ClassNotFoundException e) {
            throw new ToclException(code.getName() + " is not on the class path, so a new JVM would not find it;"
                    + " compile it, or offer it as a thread");
        } catch (NoSuchMethodException e) {
            throw new ToclException(
                    code.getName() + " must be a public class with a public constructor that takes nothing");
        }
    }
}
