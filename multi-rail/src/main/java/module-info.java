/** Rails, and which of them takes the next fragment. */
@SuppressWarnings("module") // the modules named below are built after this one
module io.tocl.rail {
    requires transitive io.tocl.os;
    requires jdk.net;

    exports io.tocl.rail to
            io.tocl.pushpull,
            io.tocl.runtime;
    exports io.tocl.rail.emulated to
            io.tocl.runtime;
    exports io.tocl.rail.stripe to
            io.tocl.pushpull,
            io.tocl.runtime;
    exports io.tocl.rail.udp to
            io.tocl.runtime;
    exports io.tocl.rail.tcp to
            io.tocl.runtime;
}
