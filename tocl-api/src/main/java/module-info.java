/** What users of ToCL see. The implementation is found at run time in {@code io.tocl.runtime}. */
@SuppressWarnings("module") // the modules named below are built after this one
module io.tocl {
    requires transitive org.jspecify;

    exports io.tocl;
    exports io.tocl.spi to
            io.tocl.os,
            io.tocl.registry,
            io.tocl.shm,
            io.tocl.rail,
            io.tocl.pushpull,
            io.tocl.zookeeper,
            io.tocl.runtime;

    uses io.tocl.spi.ToclProvider;
}
