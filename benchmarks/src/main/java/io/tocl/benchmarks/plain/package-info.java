/** JeroMQ, and the floors that need only the JDK, as they run inside the measured JVMs. */
@NullMarked
package io.tocl.benchmarks.plain;

import org.jspecify.annotations.NullMarked;
