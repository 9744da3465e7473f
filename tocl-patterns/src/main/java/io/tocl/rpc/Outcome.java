package io.tocl.rpc;

import java.util.Objects;

/** The last frame of a call. */
record Outcome(int kind, Parcel payload) {
    static final Outcome EXPIRED = new Outcome(Frames.EXPIRED, Parcel.EMPTY);
    static final Outcome ABORTED = new Outcome(Frames.ABORTED, Parcel.EMPTY);

    static Outcome refused(String why) {
        return new Outcome(Frames.REFUSED, Parcel.of(Frames.text(why)));
    }

    static Outcome failed(Throwable thrown) {
        String text = thrown.getClass().getName() + '\n' + Objects.requireNonNullElse(thrown.getMessage(), "");
        return new Outcome(Frames.FAILED, Parcel.of(Frames.text(text)));
    }
}
