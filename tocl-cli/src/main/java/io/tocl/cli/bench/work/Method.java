package io.tocl.cli.bench.work;

/** A way of measuring. A new one needs a {@link Workload}, a constant here, and a subcommand for its options. */
public enum Method {
    PINGPONG,
    STREAM,
    TRANSFER,
    FAILOVER,
    OVERLAP,
    FOOTPRINT,
    PAIRS,
    BACKLOG,
    GARBAGE,
    IDLE,
    STARTUP,
    MAILBOXES,
    DEATH,
    CURVE,
    BOTHWAY,
    FLOOD,
    LOGGP,
    PERSISTENCE,
    REUSE,
    STRIDED,
    ASYNCHRONY,
    LATENCY,
    ABLATION,
    RECEIVER,
    PATTERNS,
    BONDING,
    TIMELINE,
    PUSH_LENGTHS,
    CROSSOVERS,
    REPLAY,
    LOOKUP,
    NAMES,
    CROWD,
    CALL,
    COLLECTIVE,
    WINDOW,
    DURABLE;

    /** Tells whether its ends can be on different machines. Some share a clock, or look at each other's process. */
    public boolean spansMachines() {
        return switch (this) {
            case STARTUP, DEATH, IDLE, CROWD, DURABLE -> false;
            default -> true;
        };
    }

    /** A switch, so that a JVM loads only the workload that it runs. */
    Workload workload() {
        return switch (this) {
            case PINGPONG -> new PingPong();
            case STREAM -> new Streaming();
            case TRANSFER -> new Transfers();
            case FAILOVER -> new Failover();
            case OVERLAP -> new Overlap();
            case FOOTPRINT -> new Footprint();
            case PAIRS -> new Pairs();
            case BACKLOG -> new Backlog();
            case GARBAGE -> new Garbage();
            case IDLE -> new Idle();
            case STARTUP -> new Startup();
            case MAILBOXES -> new Mailboxes();
            case DEATH -> new Death();
            case CURVE -> new Curve();
            case BOTHWAY -> new BothWay();
            case FLOOD -> new Flood();
            case LOGGP -> new LogGp();
            case PERSISTENCE -> new Persistence();
            case REUSE -> new Reuse();
            case STRIDED -> new Strided();
            case ASYNCHRONY -> new Asynchrony();
            case LATENCY -> new Latency();
            case ABLATION -> new Ablation();
            case RECEIVER -> new Receiver();
            case PATTERNS -> new Patterns();
            case BONDING -> new Bonding();
            case TIMELINE -> new Timeline();
            case PUSH_LENGTHS -> new PushLengths();
            case CROSSOVERS -> new Crossovers();
            case REPLAY -> new Replay();
            case LOOKUP -> new Lookups();
            case NAMES -> new Names();
            case CROWD -> new Crowd();
            case CALL -> new Calls();
            case COLLECTIVE -> new Collectives();
            case WINDOW -> new Windows();
            case DURABLE -> new Durable();
        };
    }

    @Override
    public String toString() {
        return Parameter.spell(this);
    }
}
