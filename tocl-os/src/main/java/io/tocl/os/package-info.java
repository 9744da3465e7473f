/** What ToCL asks of the operating system: private files, locks, mappings, readiness and cross-space copies. */
@NullMarked
package io.tocl.os;

import org.jspecify.annotations.NullMarked;
