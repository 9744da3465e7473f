/** TODO(lab). */
@NullMarked
package io.tocl.cli.plot;

import org.jspecify.annotations.NullMarked;
