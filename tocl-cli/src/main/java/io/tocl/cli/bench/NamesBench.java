package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "names", description = "TODO(dir)")
final class NamesBench extends MethodCommand {
    @Override
    List<Trial> trials() {
        return List.of(Trial.of(Method.NAMES));
    }
}
