/** System calls, each with its portable fallback. */
@SuppressWarnings("module") // the modules named below are built after this one
module io.tocl.os {
    requires transitive io.tocl;

    exports io.tocl.os to
            io.tocl.registry,
            io.tocl.shm,
            io.tocl.rail,
            io.tocl.pushpull,
            io.tocl.zookeeper,
            io.tocl.runtime;
}
