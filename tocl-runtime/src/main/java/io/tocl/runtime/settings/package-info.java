/**
 * The settings of a process: found in their origins, checked, and turned into a
 * {@link io.tocl.runtime.settings.Settings}. The reference is docs/settings.md.
 */
@NullMarked
package io.tocl.runtime.settings;

import org.jspecify.annotations.NullMarked;
