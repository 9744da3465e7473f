package io.tocl.runtime.net;

import org.jspecify.annotations.Nullable;

/**
 * How one rail of this process fares with one peer.
 *
 * @param rail its place in {@code tocl.rails}
 * @param remote where it leads, as in {@code tcp 10.0.0.2 40123}
 * @param stalled whether it is connected, but what it sends is not acknowledged
 * @param refusal why the last call failed, unless that was a timeout
 */
public record RailState(
        int rail,
        String remote,
        boolean connected,
        boolean stalled,
        @Nullable String refusal) {}
