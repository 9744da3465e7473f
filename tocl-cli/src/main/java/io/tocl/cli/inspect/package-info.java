/** The commands that look at a running cluster: {@code ps}, {@code top} and {@code doctor}. Each joins it to do so. */
@NullMarked
package io.tocl.cli.inspect;

import org.jspecify.annotations.NullMarked;
