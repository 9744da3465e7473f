package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "durable", description = "TODO(durable)")
final class DurableBench extends MethodCommand {
    @Override
    List<Trial> trials() {
        return List.of(Trial.of(Method.DURABLE));
    }
}
