package io.tocl.samples.search;

import java.util.HashMap;
import java.util.Map;

/**
 * All that BM25 knows of a collection when it scores one query. Each figure is a sum over files, so those of the
 * shards add up to those of one index.
 *
 * @param files the number of files
 * @param filesWithWords those of them that have any word
 * @param words the number of words in all files
 * @param postings the number of different words in a file, summed over the files
 * @param terms the counts of the query's terms
 */
record Statistics(long files, long filesWithWords, long words, long postings, Map<String, TermCounts> terms) {
    static final Statistics EMPTY = new Statistics(0, 0, 0, 0, Map.of());

    /** In how many files a term occurs, and how often in all. */
    record TermCounts(long files, long occurrences) {
        TermCounts plus(TermCounts other) {
            return new TermCounts(files + other.files, occurrences + other.occurrences);
        }
    }

    Statistics plus(Statistics other) {
        Map<String, TermCounts> sums = new HashMap<>(terms);
        other.terms.forEach((term, counts) -> sums.merge(term, counts, TermCounts::plus));
        return new Statistics(
                files + other.files,
                filesWithWords + other.filesWithWords,
                words + other.words,
                postings + other.postings,
                sums);
    }
}
