/** RPC, groups and windows, built on the public API alone. */
module io.tocl.patterns {
    requires transitive io.tocl;

    exports io.tocl.group;
    exports io.tocl.rpc;
    exports io.tocl.window;
}
