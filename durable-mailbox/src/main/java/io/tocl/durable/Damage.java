package io.tocl.durable;

import io.tocl.ToclException;
import java.nio.file.Path;

/** Stored bytes that are not as they were written. */
final class Damage extends ToclException {
    private static final long serialVersionUID = 1;

    private final String finding;

    Damage(Path file, long position, String reason) {
        this(Text.quote(file) + " is damaged at byte " + position + ": " + reason);
    }

    private Damage(String finding) {
        super(finding + "; restore the file, or give up what is damaged with DurableOptions.withSkipDamage");
        this.finding = finding;
    }

    static Damage missing(Path file) {
        return new Damage(file, 0, "the file is missing");
    }

    /** Returns the message without its advice. */
    String finding() {
        return finding;
    }
}
