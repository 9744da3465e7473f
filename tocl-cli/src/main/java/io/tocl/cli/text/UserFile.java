package io.tocl.cli.text;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.process.Failure;
import io.tocl.runtime.settings.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A file that a command wrote and a user may have edited or saved again, in any Unicode encoding. */
public record UserFile(Path path, List<String> lines) {
    private static final int MOST_MIB = 64;

    /** Reads one. */
    public static UserFile read(Path path) {
        try {
            UserFile file = new UserFile(path, TextFile.lines(path, MOST_MIB));
            if (file.lines.stream().allMatch(String::isEmpty)) {
                throw file.refuse("it is empty");
            }
            for (int line = 0; line < file.lines.size(); line++) {
                if (file.lines.get(line).indexOf(0xfffd) >= 0) {
                    throw file.refuse("line " + (line + 1) + " is not UTF-8; save the file as UTF-8");
                }
            }
            return file;
        } catch (IOException e) {
            throw new Misuse("cannot read " + e.getMessage());
        }
    }

    /** Returns the lines as one text. */
    public String text() {
        return String.join("\n", lines);
    }

    /** Parses it as JSON. Comments and trailing commas pass; a key that comes twice does not. */
    public JsonNode json() {
        try {
            return JsonMapper.builder()
                    .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build()
                    .readTree(text());
        } catch (JacksonException e) {
            TokenStreamLocation place = e.getLocation();
            String cause = e.getOriginalMessage().replaceFirst("(?s)( \\(|: (was )?expect|: enable).*", "");
            throw refuse("its JSON is damaged" + (place == null ? "" : " in line " + place.getLineNr()) + ": " + cause);
        }
    }

    /** Returns what to throw when the content will not do. */
    public Failure refuse(String cause) {
        return new Failure(path + ": " + cause);
    }
}
