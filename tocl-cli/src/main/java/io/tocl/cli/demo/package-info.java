/** {@code tocl demo}: a file goes to a process on the same host, and to one on another. */
@NullMarked
package io.tocl.cli.demo;

import org.jspecify.annotations.NullMarked;
