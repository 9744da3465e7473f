package io.tocl.cli.run;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * What one host is to run.
 *
 * @param folder the working folder
 * @param environment what is added to the host's own
 * @param ranks one process for each
 */
record Job(String folder, Map<String, String> environment, List<String> command, List<Integer> ranks) {
    private static final JsonMapper JSON = JsonMapper.builder()
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** Leaves the stream open. */
    static Job readFrom(InputStream in) {
        return JSON.readValue(in, Job.class);
    }

    void writeTo(OutputStream out) throws IOException {
        out.write(JSON.writeValueAsBytes(this));
        out.flush();
    }
}
