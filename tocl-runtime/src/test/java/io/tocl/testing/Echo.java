package io.tocl.testing;

import io.tocl.Tocl;
import java.util.List;

/** Sends back whatever reaches the name in its first argument, until it is killed. */
public final class Echo implements Program {
    @Override
    public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
        Traffic.echo(tocl.enroll(arguments.getFirst()), Long.MAX_VALUE);
    }
}
