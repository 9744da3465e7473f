/** What groups and windows have in common. It is not exported. */
@NullMarked
package io.tocl.patterns;

import org.jspecify.annotations.NullMarked;
