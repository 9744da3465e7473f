package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the examples of a page of the docs. */
final class Page {
    private static final Pattern FENCED = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```$");

    private Page() {}

    static List<String> examples(String page, String language) throws IOException {
        return FENCED.matcher(Files.readString(Terminal.ROOT.resolve(page)))
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    static String only(String page, String language) throws IOException {
        List<String> examples = examples(page, language);
        assertThat(examples).as("%s in %s", language, page).hasSize(1);
        return examples.getFirst();
    }
}
