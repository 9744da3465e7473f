package io.tocl.rpc;

import io.tocl.Loan;
import io.tocl.Message;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A value as it travels: bytes, or a loan. One thread holds it at a time. */
final class Parcel {
    static final byte[] NO_BYTES = {};
    static final Parcel EMPTY = of(NO_BYTES);

    private final byte[] bytes;
    private final @Nullable Loan loan;

    private Parcel(byte[] bytes, @Nullable Loan loan) {
        this.bytes = bytes;
        this.loan = loan;
    }

    static Parcel of(byte[] bytes) {
        return new Parcel(bytes, null);
    }

    /** Throws if the loan has ended. */
    static Parcel of(Loan loan) {
        Parcel parcel = new Parcel(NO_BYTES, loan);
        parcel.checkHeld();
        return parcel;
    }

    /** Takes a message as a loan, or else copies and closes it. */
    static Parcel of(Message message, boolean asLoan) {
        if (asLoan) {
            return of(message);
        }
        try (message) {
            return of(message.toByteArray());
        }
    }

    boolean isLoan() {
        return loan != null;
    }

    /** Tells whether it leaves in one piece, so that nobody waits for the other end once it is under way. */
    boolean isShort() {
        return loan == null && bytes.length <= Frames.MAX_SHORT_BYTES;
    }

    byte[] bytes() {
        return bytes;
    }

    Loan loan() {
        return Objects.requireNonNull(loan);
    }

    /** Throws if its loan has ended. */
    void checkHeld() {
        if (loan != null) {
            Objects.requireNonNull(loan.segment());
        }
    }

    /** Closes its loan, unless that was sent. */
    void discard() {
        if (loan != null) {
            loan.close();
        }
    }
}
