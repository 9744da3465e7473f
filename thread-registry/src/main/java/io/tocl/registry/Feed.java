package io.tocl.registry;

/** How one form of the directory keeps a {@link Mirror} up to date. Any thread may call. */
public interface Feed {
    /** What the open watches need. Each includes those before it. */
    enum Scope {
        NOTHING,
        PROCESSES,
        NAMES
    }

    /** Follows this much from now on, and empties the rest of the mirror. It never blocks. */
    void follow(Scope scope);

    /**
     * Returns once the mirror shows all changes within the scope that were made before the call.
     *
     * @throws io.tocl.ToclException if the directory cannot be read
     */
    void catchUp() throws InterruptedException;
}
