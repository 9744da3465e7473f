package io.tocl.cli.bench.work;

import io.tocl.cli.text.Units;
import java.util.List;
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

    /** The real machines that hold the ends. They take the place of a path. */
    public static final String HOSTS = "hosts";

    /** How many of the links or rails are used, from the first on. */
    public static final String RAILS = "rails";

    /** How many processes take part, if not two. */
    public static final String RANKS = "ranks";

    /** How the name of a parameter starts that is a setting for every process. */
    public static final String SETTING = "tocl.";

    /** How many sends are open. */
    public static final String DEPTH = "depth";

    /** Messages a second. */
    public static final String RATE = "rate";

    /** The microseconds of a computation. */
    public static final String COMPUTE = "compute-us";

    /** An {@link Exchange}. */
    public static final String PATTERN = "pattern";

    /** A {@link Collective} or a {@link OneSided}. */
    public static final String OPERATION = "operation";

    /** Bytes in each block of a strided message. */
    public static final String BLOCK = "block";

    /** The percentage of messages that use the same buffer. */
    public static final String REUSE = "reuse-%";

    /** Whether the receiver is early or late. */
    public static final String RECEIVER = "receiver";

    /** Which of the ways that a method compares. */
    public static final String VARIANT = "variant";

    /** Milliseconds since the start of a timeline. */
    public static final String TIME = "time-ms";

    /** A rail's place in {@code tocl.rails}. */
    public static final String RAIL = "rail";

    /** A {@link DirectoryForm}. Without it, the settings name the directory. */
    public static final String DIRECTORY = "directory";

    /** How many threads enroll at once. */
    public static final String WRITERS = "writers";

    /** The first push length, in bytes. */
    public static final String FIRST_PUSH = "first-push";

    /** The second push length, in bytes. */
    public static final String SECOND_PUSH = "second-push";

    /** How many of the followers, from the first on, share the leader's host. */
    public static final String LOCAL_PEERS = "local-peers";

    /** The {@link Steps} of a replay, each a {@link Replay.Sends}. */
    public static final String MIX = "mix";

    /** The file that a replay comes from. */
    public static final String PROFILE = "profile";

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

    /** Tells whether a parameter's numbers count bytes. */
    public static boolean isBytes(String name) {
        return List.of(SIZE, BLOCK, FIRST_PUSH, SECOND_PUSH).contains(name);
    }

    /** Returns a value that has come as text: a {@code Long} if it is a whole number, and else that text. */
    public static Object numberOrText(String text) {
        return text.matches("\\d{1,18}") ? (Object) Long.valueOf(text) : text;
    }

    /** Returns a parameter's value as users write it. */
    public static String spell(String name, Object value) {
        return switch (value) {
            case Steps(List<?> values)
            when values.size() > 1 -> spell(name, values.getFirst()) + ".." + spell(name, values.getLast());
            case Steps(List<?> values) -> spell(name, values.getFirst());
            case Number bytes when isBytes(name) -> Units.size(bytes.longValue());
            default -> value.toString();
        };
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
