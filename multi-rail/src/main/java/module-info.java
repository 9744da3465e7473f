/** Rails, and which of them takes the next fragment. */
@SuppressWarnings({
    "module", // the modules named below are built after this one
    "requires-automatic" // Aeron has no descriptors; it is optional here, so that the rest can be linked
})
module io.tocl.rail {
    requires transitive io.tocl.os;
    requires static io.aeron.client;
    requires static io.aeron.driver;
    requires static org.agrona;
    requires jdk.net;

    exports io.tocl.rail to
            io.tocl.pushpull,
            io.tocl.runtime;
    exports io.tocl.rail.aeron to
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
