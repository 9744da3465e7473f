package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.work.DirectoryForm;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** Which directory a method measures. */
final class DirectoryOptions {
    private static final String SETTING = "tocl.directory";

    @Option(
            names = "--directory",
            split = ",",
            paramLabel = "FORM",
            showDefaultValue = Visibility.NEVER,
            description = "Any of ${COMPLETION-CANDIDATES}: a scratch folder, or a server on loopback. The default is"
                    + " both, or else the one of --set tocl.directory.")
    List<DirectoryForm> forms = List.of();

    List<Trial> trials(Method method, Map<String, String> settings, Map<String, String> varied) {
        if (!settings.containsKey(SETTING) && !varied.containsKey(SETTING)) {
            return Trial.sweep(
                    List.of(Trial.of(method)),
                    Parameter.DIRECTORY,
                    forms.isEmpty() ? List.of(DirectoryForm.values()) : forms);
        }
        if (!forms.isEmpty()) {
            throw new Misuse("--directory makes a directory, and tocl.directory names one; use one of them");
        }
        return List.of(Trial.of(method));
    }
}
