package io.tocl.zookeeper;

import static java.io.File.pathSeparator;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An application that is a module uses ZooKeeper, with the jars placed as docs/zookeeper.md says. */
class ModulePathTest {
    @TempDir
    Path folder;

    @Test
    void theDirectoryIsFoundOnTheModulePath() throws Exception {
        // This module's jar is not made yet. The file's name stands in for its manifest.
        String jar = folder.resolve("io.tocl.zookeeper.jar").toString();
        run("jar", "--create", "--file", jar, "-C", "target/classes", ".");
        StringJoiner modules = new StringJoiner(pathSeparator).add(jar);
        StringJoiner classes = new StringJoiner(pathSeparator);
        Path checkout = Path.of("..").toAbsolutePath().normalize();
        for (String entry : System.getProperty("java.class.path").split(pathSeparator, -1)) {
            Path path = Path.of(entry);
            boolean ours = path.startsWith(checkout) || entry.contains("/io/tocl/");
            if (!entry.isEmpty() && !path.startsWith(checkout.resolve("zookeeper-registry"))) {
                (ours || entry.contains("jspecify") ? modules : classes).add(entry);
            }
        }
        modules.add(compileApplication(modules.toString()));

        try (Ensemble ensemble = new Ensemble()) {
            List<String> arguments = new ArrayList<>(ensemble.options(folder, "the secret of these tests", "host"));
            arguments.add("--enable-native-access=io.tocl.os,io.tocl.shm,io.tocl.rail");
            arguments.addAll(List.of("-p", modules.toString(), "-cp", classes.toString(), "-m", "app/app.Main"));

            assertThat(Jvm.start(arguments).waitFor()).isZero();
            assertThat(ensemble.nodesBelow("/tocl")).contains("/tocl/c-modular");
        }
    }

    /** Returns the module's folder. */
    private String compileApplication(String modules) throws Exception {
        Path info = Files.writeString(folder.resolve("module-info.java"), "module app { requires io.tocl; }");
        Path main = Files.writeString(folder.resolve("Main.java"), """
                package app;
                public class Main {
                    public static void main(String[] arguments) throws Exception {
                        try (var tocl = io.tocl.Tocl.join("modular")) {
                            tocl.enroll("name");
                            tocl.lookup("name", java.time.Duration.ofSeconds(60));
                        }
                    }
                }
                """);
        String classes = folder.resolve("app").toString();
        run("javac", "-p", modules, "-d", classes, info.toString(), main.toString());
        return classes;
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
