/** {@code tocl bench}: turns options into trials, runs each in fresh JVMs, and prints their figures. */
@NullMarked
package io.tocl.cli.bench;

import org.jspecify.annotations.NullMarked;
