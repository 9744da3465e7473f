package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the docs, named by its path in the checkout, and its examples. */
record Page(String name, String text) {
    private static final Pattern NOTE = Pattern.compile("<!-- test: (.*) -->");
    private static final Pattern FENCED = Pattern.compile("(?m)^(?<notes>(?: *<!-- test: .* -->\\n)*)"
            + " *(?<fence>`{3,}|~{3,}) *(?<language>.*)\\n(?<text>(?s:.*?))^ *\\k<fence> *$");
    private static final Pattern SPAN = Pattern.compile("`([^`]+)`");
    private static final Pattern COMMAND_WITH_OPTION = Pattern.compile("(\\./tocl|\\./build|benchmarks/compare).* -.*");
    private static final Pattern PLACEHOLDER = Pattern.compile("(?<![\\w.-])[A-Z]+\\b|\\.\\.\\.|…");

    static Page read(String name) throws IOException {
        return new Page(name, Files.readString(Terminal.ROOT.resolve(name)));
    }

    static List<Page> all() throws IOException {
        List<Page> pages = new ArrayList<>(List.of(read("README.md"), read("benchmarks/README.md")));
        try (Stream<Path> docs = Files.walk(Terminal.ROOT.resolve("docs"))) {
            for (Path file : docs.filter(path -> path.toString().endsWith(".md"))
                    .sorted()
                    .toList()) {
                pages.add(read(Terminal.ROOT.relativize(file).toString()));
            }
        }
        return pages;
    }

    List<Example> examples() {
        return FENCED.matcher(text).results().map(this::example).toList();
    }

    /** Returns the examples in a language that name no runner of their own. */
    List<Example> examples(String language) {
        return examples().stream()
                .filter(example -> example.language().equals(language))
                .filter(example -> example.runner().isEmpty())
                .toList();
    }

    String only(String language) {
        List<Example> found = examples().stream()
                .filter(example -> example.language().equals(language))
                .toList();
        assertThat(found).as("%s in %s", language, name).hasSize(1);
        return found.getFirst().text();
    }

    /** Returns the commands in sentences and tables that have an option, and no placeholder such as {@code FILE}. */
    List<String> inlineCommands() {
        return SPAN.matcher(FENCED.matcher(text).replaceAll(""))
                .results()
                .map(span -> span.group(1).replace('\n', ' ').replaceFirst(" [|<>&].*", ""))
                .filter(COMMAND_WITH_OPTION.asMatchPredicate())
                .filter(PLACEHOLDER.asPredicate().negate())
                .toList();
    }

    /** Returns the folder with what this page's examples take for granted. It need not exist. */
    Path scene() {
        String stem = name.replaceAll("^docs/|(/README)?\\.md$", "");
        return Terminal.ROOT.resolve("tocl-dist/src/test/examples").resolve(stem);
    }

    @Override
    public String toString() {
        return name;
    }

    private Example example(MatchResult block) {
        long line = text.substring(0, block.start("text")).lines().count();
        List<String> notes = NOTE.matcher(block.group("notes"))
                .results()
                .map(note -> note.group(1))
                .toList();
        return new Example(name + ":" + line, block.group("language").strip(), block.group("text"), notes);
    }
}
