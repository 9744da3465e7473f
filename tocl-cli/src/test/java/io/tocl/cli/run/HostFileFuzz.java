package io.tocl.cli.run;

import io.tocl.cli.Commands.Misuse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Any bytes as a host file. */
public final class HostFileFuzz {
    private static final Path FILE = Path.of("hosts");

    private HostFileFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        Files.write(FILE, input);
        try {
            var _ = HostFile.read(FILE);
        } catch (Misuse _) {
            // The one refusal that is allowed.
        }
    }
}
