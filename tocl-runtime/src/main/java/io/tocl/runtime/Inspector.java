package io.tocl.runtime;

import io.tocl.Address;
import io.tocl.Tocl;
import io.tocl.runtime.net.RailState;
import io.tocl.runtime.settings.Settings;
import io.tocl.runtime.steward.Reports;
import java.util.List;

/** The look inside a process that {@code tocl top} and {@code tocl doctor} need. Any thread may call. */
public final class Inspector {
    private final Member member;

    /** Takes what {@link Tocl#join} has returned. */
    public Inspector(Tocl tocl) {
        member = (Member) tocl;
    }

    /** Returns the settings in force. */
    public Settings settings() {
        return member.settings();
    }

    /** Returns the way to other processes' counters. */
    public Reports reports() {
        return member.steward().reports();
    }

    /** Tells whether the link to a peer goes through shared memory. */
    public boolean sharesMemoryWith(Address process) {
        return member.office().sharesMemoryWith(process);
    }

    /** Returns the rails that lead to a peer, or are meant to. It is empty unless there is a link on rails. */
    public List<RailState> railsTo(Address process) {
        return member.net().railsTo(process.process());
    }
}
