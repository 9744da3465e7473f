/** A key-value store in memory: a server with a thread for each call, and its client. */
@NullMarked
package io.tocl.samples.keyvalue;

import org.jspecify.annotations.NullMarked;
