/** Messages between the processes of one host. */
@SuppressWarnings("module") // the module named below is built after this one
module io.tocl.shm {
    requires transitive io.tocl.os;

    exports io.tocl.shm to
            io.tocl.runtime;
}
