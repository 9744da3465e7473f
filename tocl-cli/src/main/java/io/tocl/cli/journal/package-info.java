/** TODO(durable). */
@NullMarked
package io.tocl.cli.journal;

import org.jspecify.annotations.NullMarked;
