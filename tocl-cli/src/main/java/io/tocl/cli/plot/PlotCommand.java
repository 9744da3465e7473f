package io.tocl.cli.plot;

import picocli.CommandLine.Command;

/** TODO(lab). */
@Command(name = "plot", description = "TODO(lab)")
public final class PlotCommand {
    private PlotCommand() {}
}
