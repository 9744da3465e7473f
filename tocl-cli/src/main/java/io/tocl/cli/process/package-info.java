/** Child processes that never outlive their command: how they start, report and end. */
@NullMarked
package io.tocl.cli.process;

import org.jspecify.annotations.NullMarked;
