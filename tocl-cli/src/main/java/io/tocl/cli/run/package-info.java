/**
 * The command {@code run}. It starts one {@link io.tocl.cli.run.Agent} for each host, here or over ssh, and that starts
 * the host's processes. Orders travel on the agent's standard input, so no shell sees them, and the end of that input
 * ends the processes, however the launcher has gone.
 */
@NullMarked
package io.tocl.cli.run;

import org.jspecify.annotations.NullMarked;
