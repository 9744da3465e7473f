/**
 * {@code tocl soak}: many threads talk while processes are killed and paused and links are cut. Every message is
 * accounted for, and what the survivors hold must not grow.
 */
@NullMarked
package io.tocl.cli.soak;

import org.jspecify.annotations.NullMarked;
