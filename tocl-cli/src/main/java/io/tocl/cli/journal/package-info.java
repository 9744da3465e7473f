/** The command {@code tocl journal}, which reads the folders of durable mail. */
@NullMarked
package io.tocl.cli.journal;

import org.jspecify.annotations.NullMarked;
