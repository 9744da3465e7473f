/** TODO. */
@NullMarked
package io.tocl.group;

import org.jspecify.annotations.NullMarked;
