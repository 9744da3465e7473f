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

    /** Tells whether a folder holds a program of this name. */
    public static boolean isIn(String folder, String program) {
        Path file = Path.of(folder).resolve(program);
        return Files.isRegularFile(file) && Files.isExecutable(file);
    }

    /** Tells whether a shell would find the program: by its path if it has one, or else on the PATH. */
    public static boolean exists(String program) {
        return program.contains("/")
                ? isIn(".", program)
                : Arrays.stream(searchPath().split(File.pathSeparator)).anyMatch(folder -> isIn(folder, program));
    }

    /** Throws unless the program is on the PATH. */
    public static void require(String program, String debianPackage) {
        if (!exists(program)) {
            throw new Missing(program + " is not installed, or not on the PATH; Debian has it in " + debianPackage);
        }
    }
}
