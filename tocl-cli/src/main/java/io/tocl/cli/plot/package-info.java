/** {@code tocl plot}: reads result files, chooses the charts that suit their figures, and draws them. */
@NullMarked
package io.tocl.cli.plot;

import org.jspecify.annotations.NullMarked;
