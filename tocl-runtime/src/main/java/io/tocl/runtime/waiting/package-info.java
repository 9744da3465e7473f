/** How threads wait, and who polls meanwhile: a waiting thread if there is one, or else the background thread. */
@NullMarked
package io.tocl.runtime.waiting;

import org.jspecify.annotations.NullMarked;
