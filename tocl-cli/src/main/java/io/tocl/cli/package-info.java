/** The entry point of the {@code tocl} command, and its rules for errors and exit codes. */
@NullMarked
package io.tocl.cli;

import org.jspecify.annotations.NullMarked;
