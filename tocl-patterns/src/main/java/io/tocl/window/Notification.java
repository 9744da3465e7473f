package io.tocl.window;

import io.tocl.Address;

/**
 * Tells a window's owner that a {@linkplain RemoteWindow#putNotify notifying put} is in its memory, and so is all that
 * was written through the same handle before. It is an immutable value, and does not keep later writes from changing
 * those bytes.
 *
 * @param process the address of the process that has put it
 * @param tag the number that the put was given
 * @param offset where in the window the data starts
 * @param length its size in bytes
 */
public record Notification(Address process, int tag, long offset, long length) {}
