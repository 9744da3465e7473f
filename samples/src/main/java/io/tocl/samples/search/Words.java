package io.tocl.samples.search;

import java.text.Normalizer;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;

/** How text becomes terms. Files and queries must agree on it. */
final class Words {
    /** The one field that is searched. */
    static final String FIELD = "text";

    static final Analyzer ANALYZER = new StandardAnalyzer();

    private static final Pattern COLOUR_CODE = Pattern.compile("\\e\\[[0-9;]*[mK]");

    private Words() {}

    /** Gives one spelling to what looks alike: accents that stand apart, curly apostrophes, words in colour. */
    static String normalize(String text) {
        String plain = COLOUR_CODE.matcher(text).replaceAll("").replace('’', '\'');
        return Normalizer.normalize(plain, Normalizer.Form.NFC);
    }
}
