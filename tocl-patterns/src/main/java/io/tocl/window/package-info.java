/**
 * One-sided access to another thread's memory. The owner exposes a {@link io.tocl.window.Window} and hands out keys;
 * each holder opens a {@link io.tocl.window.RemoteWindow}, whose requests a {@code Session} carries out in the owner's
 * process.
 */
@NullMarked
package io.tocl.window;

import org.jspecify.annotations.NullMarked;
