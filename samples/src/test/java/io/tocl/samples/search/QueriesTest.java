package io.tocl.samples.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueriesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "' '             | it is empty",
                "(push pull      | it ends too soon",
                "push AND        | it ends too soon",
                "push) pull      | ')' is out of place at character 5",
                "\"push pull     | lacks its other half",
                "*ush            | not allowed as first character",
                "note:push       | makes 'note' the name of a field",
                "pull -note:pu*  | makes 'note' the name of a field",
                "/usr/bin        | regular expression",
                "-push           | no word to look for",
                "...             | no word to look for",
                "push~1.5        | Fractional edit distances"
            })
    void aMalformedQueryIsToldWhy(String query, String reason) {
        assertThatThrownBy(() -> Queries.parse(query))
                .isInstanceOf(MalformedQueryException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aQueryHasALongestLength() throws MalformedQueryException {
        String deepest = "(".repeat(499) + "ab" + ")".repeat(499);
        assertThat(Queries.parse(deepest)).hasToString("text:ab");
        assertThatThrownBy(() -> Queries.parse(deepest + " ")).hasMessageContaining("the most is 1000");
    }

    @Test
    void whatLooksAlikeIsAlike() throws MalformedQueryException {
        assertThat(Queries.parse("“cafe\u0301 isn’t” \033[31mred\033[0m"))
                .isEqualTo(Queries.parse("\"café isn't\" red"));
    }

    @Test
    void anyTextIsAQueryOrGetsOneLine() {
        String[] pieces =
                "a b 1 9999999999999999999999999999999999999999 . AND NOT TO ( ) [ ] { } \" \\ / : ^ ~ * ? + - ! u"
                        .split(" ", -1);
        Random random = new Random(6);
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder();
            for (int left = 1 + random.nextInt(7); left > 0; left--) {
                text.append(pieces[random.nextInt(pieces.length)]).append(random.nextInt(3) == 0 ? " " : "");
            }
            try {
                assertThat(Queries.scoredTerms(Queries.parse(text.toString())))
                        .allMatch(term -> term.field().equals(Words.FIELD));
            } catch (MalformedQueryException e) {
                assertThat(e.getMessage()).as(text.toString()).hasLineCount(1).doesNotContain("null");
            }
        }
    }
}
