/** The implementation of {@code io.tocl}. It exports nothing. */
module io.tocl.runtime {
    requires transitive io.tocl;
    requires io.tocl.os;
    requires io.tocl.pushpull;
    requires io.tocl.rail;
    requires io.tocl.registry;
    requires io.tocl.shm;
    requires java.management;
    requires jdk.jfr;

    provides io.tocl.spi.ToclProvider with
            io.tocl.runtime.Provider;
}
