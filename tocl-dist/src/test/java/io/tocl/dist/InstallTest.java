package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A new Maven project, made as the docs say, on what {@code ./build install} yields. */
class InstallTest {
    private static final String POM = """
            <project>
              <modelVersion>4.0.0</modelVersion>
              <groupId>example</groupId>
              <artifactId>hello</artifactId>
              <version>1</version>
              <properties>
                <maven.compiler.release>25</maven.compiler.release>
              </properties>
              <dependencies/>
            </project>
            """;

    private final List<Path> links = new ArrayList<>();

    @AfterEach
    void unlink() throws IOException {
        for (Path link : links) {
            Files.delete(link);
        }
    }

    @Test
    @Timeout(600)
    void runsTheReadmeExampleOnTheClassPathAndOnTheModulePath(@TempDir Path folder) throws Exception {
        Terminal terminal = new Terminal(folder);
        Path repository = repositoryWithoutTocl(folder.resolve("repository"));
        terminal.run("""
                mkdir copy
                (cd "$CHECKOUT" && tar c .mvn build scripts pom.xml */pom.xml */src/main) | tar x -C copy
                copy/build install -Dquick -Dmaven.test.skip -Dmaven.repo.local="$PWD/repository" \
                  --threads 2 --projects tocl-bom,tocl-runtime --also-make
                """);
        for (String module : List.of("tocl-api", "tocl-runtime")) {
            String stem = "io/tocl/%1$s/%2$s/%1$s-%2$s".formatted(module, Terminal.VERSION);
            assertThat(repository.resolve(stem + "-sources.jar")).isNotEmptyFile();
            assertThat(repository.resolve(stem + "-javadoc.jar")).isNotEmptyFile();
        }

        Path sources = Files.createDirectories(folder.resolve("src/main/java/hello"));
        Files.writeString(
                folder.resolve("pom.xml"),
                POM.replace(
                        "<dependencies/>", Page.read("docs/getting-started.md").only("xml")));
        Files.writeString(sources.resolveSibling("module-info.java"), "module hello { requires io.tocl; }");
        Files.writeString(sources.resolve("Main.java"), """
                package hello;
                import static java.nio.charset.StandardCharsets.UTF_8;
                import io.tocl.*;
                import java.time.Duration;
                public class Main {
                    static final int GREETING = 1;
                    public static void main(String[] arguments) throws Exception { %s }
                }
                """.formatted(
                        Page.read("README.md").only("java")));
        terminal.run("""
                JAVA_HOME=$TOCL_JDK mvn --batch-mode -Dmaven.repo.local="$PWD/repository" \
                  org.apache.maven.plugins:maven-compiler-plugin:3.14.1:compile \
                  org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath -Dmdep.outputFile=jars
                """);

        assertThat(List.of(Files.readString(folder.resolve("jars")).split(":", -1)))
                .map(jar -> repository.relativize(Path.of(jar)).toString())
                .allMatch(jar -> jar.matches("(io/tocl|io/aeron|org/agrona|org/jspecify)/.*"))
                .noneMatch(jar -> jar.matches(".*(zookeeper|durable|patterns|cli-).*"));
        assertThat(terminal.run("""
                java --enable-native-access=ALL-UNNAMED -cp "target/classes:$(<jars)" hello.Main 2>&1
                java --enable-native-access=io.tocl.os,io.tocl.shm,io.tocl.rail \
                  -p "target/classes:$(<jars)" -m hello/hello.Main 2>&1
                """)).isEqualTo("Hello, Bob\n".repeat(2));
    }

    /** Links to all of the user's local repository but ToCL, so that nothing is fetched twice or installed there. */
    private Path repositoryWithoutTocl(Path repository) throws IOException {
        Path real = Path.of(System.getProperty("repository"));
        linkAllBut("io", real, repository);
        linkAllBut("tocl", real.resolve("io"), repository.resolve("io"));
        return repository;
    }

    private void linkAllBut(String name, Path from, Path into) throws IOException {
        Files.createDirectory(into);
        try (Stream<Path> entries = Files.list(from)) {
            for (Path entry : entries.filter(path -> !path.endsWith(name)).toList()) {
                links.add(Files.createSymbolicLink(into.resolve(entry.getFileName()), entry));
            }
        }
    }
}
