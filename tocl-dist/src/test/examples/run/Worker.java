package com.example;

import io.tocl.Tocl;
import java.nio.file.Files;
import java.nio.file.Path;

/** Notes its rank in a file's name. */
public final class Worker {
    public static void main(String[] arguments) throws Exception {
        try (Tocl tocl = Tocl.join("workers")) {
            Files.createFile(Path.of(tocl.rank() + "-of-" + tocl.ranks() + String.join("", arguments)));
        }
    }
}
