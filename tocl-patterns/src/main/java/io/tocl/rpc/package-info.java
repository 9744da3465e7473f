/** TODO. */
@NullMarked
package io.tocl.rpc;

import org.jspecify.annotations.NullMarked;
