/**
 * The commands {@code send} and {@code recv}. Data travels as messages of one tag, and an empty message ends it. That
 * one is received only once all before it is written, and its sender waits for that.
 */
@NullMarked
package io.tocl.cli.pipe;

import org.jspecify.annotations.NullMarked;
