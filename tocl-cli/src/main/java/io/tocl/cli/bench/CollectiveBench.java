package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "collective", description = "TODO(group)")
final class CollectiveBench extends MethodCommand {
    @Override
    List<Trial> trials() {
        return List.of(Trial.of(Method.COLLECTIVE));
    }
}
