/** Ping-pong and stream on Aeron, as they run inside the measured JVMs. */
@NullMarked
package io.tocl.benchmarks.aeron;

import org.jspecify.annotations.NullMarked;
