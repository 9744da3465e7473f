/** The directory of hosts, processes and threads. */
@SuppressWarnings("module") // the module named below is built after this one
module io.tocl.registry {
    requires transitive io.tocl;
    requires io.tocl.os;

    exports io.tocl.registry to
            io.tocl.runtime;

    uses io.tocl.registry.DirectoryProvider;
}
