package io.tocl.registry;

/** Opens one form of the directory. A child JVM makes its own by the constructor without arguments. */
interface Form {
    /** Opens a view of the directory at {@code place}, which is spelled like {@code tocl.directory}. */
    Directory open(String place, String cluster);
}
