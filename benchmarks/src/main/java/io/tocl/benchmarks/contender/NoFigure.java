package io.tocl.benchmarks.contender;

import io.tocl.cli.process.Failure;

/** A peer ran as it should, and what came of it is no number. The message takes the place of the figure. */
public final class NoFigure extends Failure {
    private static final long serialVersionUID = 1;

    /** Makes one from a few words. */
    public NoFigure(String outcome) {
        super(outcome);
    }
}
