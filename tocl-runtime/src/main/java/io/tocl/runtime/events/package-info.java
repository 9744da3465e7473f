/** What the Java Flight Recorder is told: connections, stalls and failovers. */
@NullMarked
package io.tocl.runtime.events;

import org.jspecify.annotations.NullMarked;
