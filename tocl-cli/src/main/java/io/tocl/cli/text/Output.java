package io.tocl.cli.text;

import picocli.CommandLine.Option;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** The choice between text and JSON, for every command that prints a table. */
public final class Output {
    @Option(names = "--json", description = "Prints JSON in place of the table.")
    boolean json;

    /** Tells whether JSON was asked for. */
    public boolean isJson() {
        return json;
    }

    /** Prints {@code result} as JSON if that was asked for, and otherwise runs {@code asText}. */
    public void print(Object result, Runnable asText) {
        if (json) {
            System.out.println(JsonMapper.builder()
                    .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                    .build()
                    .writerWithDefaultPrettyPrinter()
                    .writeValueAsString(result));
        } else {
            asText.run();
        }
    }
}
