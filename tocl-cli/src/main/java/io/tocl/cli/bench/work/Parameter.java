package io.tocl.cli.bench.work;

import java.util.Locale;

/** The names and values of what can be varied in a trial. */
public final class Parameter {
    /** A {@link Route}. */
    public static final String PATH = "path";

    /** A {@link io.tocl.cli.lab.Network}, whose two hosts hold the ends. It takes the place of a path. */
    public static final String LINKS = "links";

    /** The {@link io.tocl.cli.lab.Action} that breaks a link. */
    public static final String FAULT = "fault";

    /** Bytes in a message. */
    public static final String SIZE = "size";

    /** A {@link Memory}. */
    public static final String MEMORY = "memory";

    /** How many pairs of threads talk. */
    public static final String PAIRS = "pairs";

    /** A {@link ThreadKind}. */
    public static final String THREADS = "threads";

    /** How many messages or mailboxes there are. */
    public static final String COUNT = "count";

    /** An {@link Other}. */
    public static final String OTHER = "other";

    private Parameter() {}

    /** Where the two ends are. */
    public enum Route {
        PROCESS,
        SHM,
        TCP,
        UDP,
        AERON;

        /** Tells whether the ends play two hosts, joined by a rail of this name on loopback. */
        public boolean isRail() {
            return this != PROCESS && this != SHM;
        }

        @Override
        public String toString() {
            return spell(this);
        }
    }

    /** Where a message's bytes are. */
    public enum Memory {
        NATIVE,
        HEAP,
        LOAN,
        LOAN_TOUCHED;

        @Override
        public String toString() {
            return spell(this);
        }
    }

    /** What runs the conversations. */
    public enum ThreadKind {
        VIRTUAL,
        PLATFORM;

        @Override
        public String toString() {
            return spell(this);
        }
    }

    /** How waiting messages differ from the one that is received. */
    public enum Other {
        TAG,
        SOURCE,
        MIXED;

        @Override
        public String toString() {
            return spell(this);
        }
    }

    /** Returns a constant as users write it. */
    static String spell(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Reads what {@link #spell} wrote. */
    static <E extends Enum<E>> E parse(Class<E> type, String text) {
        return Enum.valueOf(type, text.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
}
