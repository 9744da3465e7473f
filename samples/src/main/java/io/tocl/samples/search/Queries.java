package io.tocl.samples.search;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.Term;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.queryparser.classic.TokenMgrError;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;

/** Parses queries in Lucene's classic syntax. Any thread may call. */
final class Queries {
    /** Also keeps a query below Lucene's 1,024 clauses, and its nesting within the stack. */
    static final int MAX_LENGTH = 1000;

    private static final String HOW_TO_ESCAPE = "to search for such a sign, put the words in double quotes";

    private Queries() {}

    static Query parse(String text) throws MalformedQueryException {
        if (text.isBlank()) {
            throw new MalformedQueryException("it is empty");
        }
        if (text.length() > MAX_LENGTH) {
            throw new MalformedQueryException("it has " + text.length() + " characters; the most is " + MAX_LENGTH);
        }
        Query query;
        try {
            query = new Parser().parse(Words.normalize(text).replaceAll("[“”„]", "\""));
        } catch (ParseException e) {
            throw new MalformedQueryException(explain(e));
        } catch (IllegalArgumentException | TooComplexToDeterminizeException e) {
            throw new MalformedQueryException(String.valueOf(e.getMessage()));
        }
        if (query instanceof BooleanQuery all && all.clauses().stream().allMatch(BooleanClause::isProhibited)) {
            throw new MalformedQueryException("it has no word to look for");
        }
        checkFields(query);
        return query;
    }

    /** Returns the terms whose statistics decide the scores. */
    static List<Term> scoredTerms(Query query) {
        Set<Term> terms = new HashSet<>();
        query.visit(QueryVisitor.termCollector(terms));
        return List.copyOf(terms);
    }

    /** Lucene takes {@code note:this} for a search in the field "note", and would silently find nothing. */
    private static void checkFields(Query query) throws MalformedQueryException {
        Set<String> fields = new HashSet<>();
        query.visit(new QueryVisitor() {
            @Override
            public boolean acceptField(String field) {
                fields.add(field);
                return true;
            }

            @Override
            public QueryVisitor getSubVisitor(BooleanClause.Occur occur, Query parent) {
                return this;
            }
        });
        for (String field : fields) {
            if (!field.equals(Words.FIELD)) {
                throw new MalformedQueryException("':' makes '" + field + "' the name of a field; " + HOW_TO_ESCAPE);
            }
        }
    }

    /** Lucene's own message is a page about its grammar. */
    private static String explain(ParseException failure) {
        return switch (failure.getCause()) {
            case ParseException e
            when e.currentToken != null && e.currentToken.next.kind == Parser.EOF ->
                "it ends too soon; close each bracket, and put a word after each operator";
            case ParseException e
            when e.currentToken != null ->
                "'" + e.currentToken.next.image + "' is out of place at character "
                        + (e.currentToken.next.beginColumn + 1) + "; " + HOW_TO_ESCAPE;
            case TokenMgrError _ -> "a quote, slash, bracket, '^' or '\\' lacks its other half; " + HOW_TO_ESCAPE;
            case null -> String.valueOf(failure.getMessage());
            case Throwable other -> String.valueOf(other.getMessage());
        };
    }

    private static final class Parser extends QueryParser {
        Parser() {
            super(Words.FIELD, Words.ANALYZER);
        }

        /** By default Lucene scores the 50 nearest words of the index, and each shard would choose others. */
        @Override
        protected Query newFuzzyQuery(Term term, float similarity, int prefixLength) {
            int edits = FuzzyQuery.floatToEdits(
                    similarity, term.text().codePointCount(0, term.text().length()));
            return new FuzzyQuery(
                    term,
                    edits,
                    prefixLength,
                    FuzzyQuery.defaultMaxExpansions,
                    FuzzyQuery.defaultTranspositions,
                    MultiTermQuery.CONSTANT_SCORE_BLENDED_REWRITE);
        }

        /** A few characters can ask for an automaton that fills the heap, and most slashes are meant as a path. */
        @Override
        protected Query getRegexpQuery(String field, String expression) throws ParseException {
            throw new ParseException("slashes make a regular expression, which is not supported; " + HOW_TO_ESCAPE);
        }
    }
}
