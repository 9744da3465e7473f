package io.tocl.cli.process;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Finds the programs that a command runs. */
public final class Programs {
    private Programs() {}

    /** Returns the folders that are searched, as the variable holds them. */
    public static String searchPath() {
        return System.getenv().getOrDefault("PATH", "/usr/bin:/bin");
    }

    /** Throws unless the program is on the PATH. */
    public static void require(String program, String debianPackage) {
        if (Arrays.stream(searchPath().split(File.pathSeparator))
                .noneMatch(folder -> Files.isExecutable(Path.of(folder, program)))) {
            throw new Failure(program + " is not installed, or not on the PATH; Debian has it in " + debianPackage);
        }
    }
}
