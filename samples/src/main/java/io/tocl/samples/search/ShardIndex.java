package io.tocl.samples.search;

import io.tocl.samples.search.Protocol.Found;
import io.tocl.samples.search.Protocol.Search;
import io.tocl.samples.search.Statistics.TermCounts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogByteSizeMergePolicy;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermStatistics;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

/** One shard's Lucene index. It is on the heap, so a killed shard leaves nothing behind. Any thread may call. */
final class ShardIndex implements AutoCloseable {
    private static final String PATH = "path";

    private final IndexReader reader;
    private final Inventory inventory;

    private ShardIndex(IndexReader reader, Inventory inventory) {
        this.reader = reader;
        this.inventory = inventory;
    }

    static ShardIndex build(Folder folder) throws IOException {
        Directory directory = new ByteBuffersDirectory();
        // This policy merges only neighbours, which keeps the files in the order that Hit.BEST_FIRST relies on.
        IndexWriterConfig config = new IndexWriterConfig(Words.ANALYZER).setMergePolicy(new LogByteSizeMergePolicy());
        Inventory inventory;
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            inventory = folder.read((path, text) -> writer.addDocument(List.of(
                    new StoredField(PATH, path), new TextField(Words.FIELD, Words.normalize(text), Field.Store.NO))));
        }
        return new ShardIndex(DirectoryReader.open(directory), inventory);
    }

    /** Returns this shard's part of the statistics for a query. */
    Statistics statistics(String query) throws IOException, MalformedQueryException {
        Map<String, TermCounts> terms = new HashMap<>();
        for (Term term : Queries.scoredTerms(Queries.parse(query))) {
            terms.put(term.text(), new TermCounts(reader.docFreq(term), reader.totalTermFreq(term)));
        }
        return new Statistics(
                reader.maxDoc(),
                reader.getDocCount(Words.FIELD),
                reader.getSumTotalTermFreq(Words.FIELD),
                reader.getSumDocFreq(Words.FIELD),
                terms);
    }

    /** Returns this shard's best hits, scored as if it held the files of all shards. */
    Found search(Search search) throws IOException, MalformedQueryException {
        if (search.statistics().filesWithWords() == 0) {
            return search(new IndexSearcher(reader), search); // Lucene has no statistics for that, and needs none
        }
        return search(new SharedStatisticsSearcher(reader, search.statistics()), search);
    }

    Inventory inventory() {
        return inventory;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private Found search(IndexSearcher searcher, Search search) throws IOException, MalformedQueryException {
        int countAllMatches = Integer.MAX_VALUE;
        TopDocs top = searcher.search(
                Queries.parse(search.query()), new TopScoreDocCollectorManager(search.top(), countAllMatches));
        StoredFields stored = searcher.storedFields();
        List<Hit> hits = new ArrayList<>();
        for (ScoreDoc hit : top.scoreDocs) {
            hits.add(new Hit(stored.document(hit.doc).get(PATH), hit.score));
        }
        return new Found(top.totalHits.value(), hits, inventory);
    }

    /** Lucene asks these two methods for all that a score needs beyond the file itself. */
    private static final class SharedStatisticsSearcher extends IndexSearcher {
        private final Statistics all;

        SharedStatisticsSearcher(IndexReader reader, Statistics all) {
            super(reader);
            this.all = all;
        }

        @Override
        public CollectionStatistics collectionStatistics(String field) {
            return new CollectionStatistics(field, all.files(), all.filesWithWords(), all.words(), all.postings());
        }

        @Override
        public TermStatistics termStatistics(Term term, int filesHere, long occurrencesHere) {
            TermCounts counts = Objects.requireNonNull(all.terms().get(term.text()), term::text);
            return new TermStatistics(term.bytes(), counts.files(), counts.occurrences());
        }
    }
}
