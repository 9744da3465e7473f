package io.tocl.dist;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the POMs and the test sources of the checkout. */
final class Sources {
    private Sources() {}

    static List<Path> named(String name) throws IOException {
        List<Path> files = new ArrayList<>(List.of(Terminal.ROOT.resolve("pom.xml")));
        try (Stream<Path> modules = Files.list(Terminal.ROOT)) {
            for (Path module : modules.toList()) {
                files.add(module.resolve("pom.xml"));
                if (Files.isDirectory(module.resolve("src/test"))) {
                    try (Stream<Path> tests = Files.walk(module.resolve("src/test"))) {
                        tests.forEach(files::add);
                    }
                }
            }
        }
        return files.stream()
                .filter(file -> file.endsWith(name) && Files.isRegularFile(file))
                .toList();
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
