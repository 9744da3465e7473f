/** Cuts and reassembles messages by offset. */
@SuppressWarnings("module") // the module named below is built after this one
module io.tocl.fragmenter {
    requires org.jspecify;

    exports io.tocl.fragmenter to
            io.tocl.pushpull;
}
