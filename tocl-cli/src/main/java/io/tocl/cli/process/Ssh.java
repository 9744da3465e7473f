package io.tocl.cli.process;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a command on another machine. */
public final class Ssh {
    private Ssh() {}

    /**
     * Returns the command that runs {@code words} on a host, each word as it stands.
     *
     * @param config read by ssh in place of the user's own
     */
    public static List<String> command(String host, @Nullable Path config, List<String> words) {
        List<String> ssh = new ArrayList<>(List.of("ssh", "-T", "-o", "BatchMode=yes", "-o", "ServerAliveInterval=15"));
        if (config != null) {
            ssh.addAll(List.of("-F", config.toString()));
        }
        // A login over ssh often has no locale, and Java would then garble arguments that are not ASCII.
        String line = words.stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ", "exec env LC_ALL=C.UTF-8 ", ""));
        ssh.addAll(List.of("--", host, line));
        return ssh;
    }
}
