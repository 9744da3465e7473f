package io.tocl.samples.search;

import java.util.Comparator;

/** A file that matches, by its path within the folder. */
record Hit(String path, float score) {
    /** Lucene orders equal scores as the files were added, and that is by path. */
    static final Comparator<Hit> BEST_FIRST =
            Comparator.comparingDouble(Hit::score).reversed().thenComparing(Hit::path);
}
