/** Tables, JSON, and sizes and times with units. */
@NullMarked
package io.tocl.cli.text;

import org.jspecify.annotations.NullMarked;
