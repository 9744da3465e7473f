/** The push-pull protocol as a state machine. */
@SuppressWarnings("module") // the module named below is built after this one
module io.tocl.pushpull {
    requires transitive io.tocl.rail;
    requires io.tocl.fragmenter;

    exports io.tocl.pushpull to
            io.tocl.runtime;
}
