package io.tocl.samples.search;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

/** The reference: plain Lucene over a whole folder of UTF-8, with none of the sample's code. */
final class OneIndex {
    private final List<String> names;
    private final IndexSearcher searcher;

    OneIndex(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            names = all.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString())
                    .sorted()
                    .toList();
        }
        Directory directory = new ByteBuffersDirectory();
        try (IndexWriter writer =
                new IndexWriter(directory, new IndexWriterConfig().setMergePolicy(NoMergePolicy.INSTANCE))) {
            for (String name : names) {
                writer.addDocument(
                        List.of(new TextField("text", Files.readString(folder.resolve(name)), Field.Store.NO)));
            }
        }
        searcher = new IndexSearcher(DirectoryReader.open(directory));
    }

    static Query parse(String query) throws ParseException {
        return new QueryParser("text", new StandardAnalyzer()).parse(query);
    }

    int files() {
        return names.size();
    }

    int matches(Query query) throws IOException {
        return searcher.count(query);
    }

    List<Hit> top(Query query, int count) throws IOException {
        return Arrays.stream(searcher.search(query, count).scoreDocs)
                .map(hit -> new Hit(names.get(hit.doc), hit.score))
                .toList();
    }
}
