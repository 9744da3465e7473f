/** The directory of hosts, processes and threads. */
@SuppressWarnings("module") // the modules named below are built after this one
module io.tocl.registry {
    requires transitive io.tocl;
    requires io.tocl.os;

    exports io.tocl.registry to
            io.tocl.zookeeper,
            io.tocl.runtime;

    uses io.tocl.registry.DirectoryProvider;
}
