package io.tocl.samples.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.lucene.search.Query;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** Three shard processes over the JDK's own {@code java.util}, asked by HTTP. */
class ServeTest {
    private static Path corpus;
    private static OneIndex reference;
    private static Run server;
    private static URI url;

    private record Response(int status, String body) {}

    @BeforeAll
    static void start(@TempDir Path scratch) throws IOException {
        corpus = scratch.resolve("corpus");
        unpackJavaUtil();
        server = new Run(scratch.resolve("directory"), corpus.toString(), "--serve", "--restart-delay", "1");
        reference = new OneIndex(corpus);
        url = URI.create(server.url());
    }

    @AfterAll
    static void theShardsEndWithTheServer() {
        List<ProcessHandle> shards;
        try (Run running = server) {
            shards = List.of(running.shard(0), running.shard(1), running.shard(2));
        }
        await().atMost(Run.PATIENCE).until(() -> shards.stream().noneMatch(ProcessHandle::isAlive));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "the",
                "treeify",
                "concurrent hash map",
                "Lock AND fair NOT condition",
                "+queue +blocking priority -deque",
                "\"red black tree\"",
                "\"thread interrupted\"~4 timeout^2.5",
                "(stream OR spliterator) AND (parallel OR nosuchwordanywhere)",
                "@param map map",
                "synchroni*",
                "it?rator fail",
                "[zone TO zones] offset",
                "*:* -class"
            })
    void theTopTenAreThoseOfOneIndex(String query) throws Exception {
        assertThat(assertAsOneIndex(query, OneIndex.parse(query)).hits()).isNotEmpty();
    }

    @Test
    void soAreThoseOfWordsDrawnFromTheFiles() throws Exception {
        List<String> words = Pattern.compile("\\b[a-z]{3,}\\b")
                .matcher(Files.readString(corpus.resolve("concurrent/ForkJoinPool.java")))
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
        Random random = new Random(6);
        for (int i = 0; i < 100; i++) {
            StringBuilder query = new StringBuilder();
            for (int left = 1 + random.nextInt(5); left > 0; left--) {
                query.append(random.nextInt(4) == 0 ? " +" : " ").append(words.get(random.nextInt(words.size())));
            }
            assertAsOneIndex(query.toString(), OneIndex.parse(query.toString()));
        }
    }

    @Test
    void aFuzzyWordScoresAlikeInEveryShard() throws Exception {
        String query = "+mep~ hash";
        assertThat(assertAsOneIndex(query, Queries.parse(query)).hits()).hasSize(10);
    }

    @Test
    void aWordThatNoFileHasFindsNothing() throws Exception {
        assertThat(search("nosuchwordanywhere", 10).matches()).isZero();
    }

    @Test
    void aKilledShardMakesResultsPartialUntilItIsBack() throws Exception {
        Result whole = search("the", FrontEnd.MAX_TOP);
        ProcessHandle victim = server.shard(1);
        victim.destroyForcibly();
        victim.onExit().get();

        Result partial = search("the", FrontEnd.MAX_TOP);
        assertThat(partial.partial()).isTrue();
        assertThat(partial.missing()).extracting(Result.Missing::shard).containsExactly(1);
        assertThat(partial.hits().stream().map(Hit::path))
                .containsExactlyInAnyOrderElementsOf(whole.hits().stream()
                        .map(Hit::path)
                        .filter(path -> Math.floorMod(path.hashCode(), 3) != 1)
                        .toList());

        await().atMost(Run.PATIENCE)
                .untilAsserted(() -> assertThat(search("the", FrontEnd.MAX_TOP)).isEqualTo(whole));
        await().atMost(Run.PATIENCE)
                .ignoreExceptions()
                .until(() -> server.shard(1).pid() != victim.pid());
        assertThat(server.err()).contains("shard 1 has failed", "shard 1 starts again");
    }

    @ParameterizedTest
    @CsvSource({
        "GET /search?q=%28map, 127.0.0.1, 400, malformed query",
        "GET /search?q, 127.0.0.1, 400, it is empty",
        "GET /search, localhost:80, 400, the query is missing",
        "GET /search?q=map&top=0, 127.0.0.1, 400, from 1 to 1000",
        "GET /search?q=map&top=99999999999, 127.0.0.1, 400, from 1 to 1000",
        "GET /, 127.0.0.1, 404, /search?q=QUERY",
        "POST /search?q=map, 127.0.0.1, 405, use GET",
        "GET /search?q=map, localhost.example, 403, 127.0.0.1 or localhost"
    })
    void aBadRequestIsToldWhy(String request, String host, int status, String message) throws IOException {
        Response response = ask(request, host);
        assertThat(response.status()).isEqualTo(status);
        assertThat(JsonMapper.shared().readTree(response.body()).get("error").asString())
                .contains(message);
    }

    @Test
    void anAccentMayBeEscapedOrNot() throws IOException {
        assertThat(ask("GET /search?q=caf%C3%A9+café", "localhost").body()).contains("\"café café\"");
    }

    private static Result assertAsOneIndex(String text, Query query) throws IOException {
        Result result = search(text, 10);
        assertThat(result.partial()).isFalse();
        assertThat(result.files().indexed()).isEqualTo(reference.files()).isGreaterThan(300);
        assertThat(result.hits()).as(text).isEqualTo(reference.top(query, 10));
        assertThat(result.matches()).as(text).isEqualTo(reference.matches(query));
        return result;
    }

    private static Result search(String query, int top) throws IOException {
        Response response = ask("GET /search?top=" + top + "&q=" + URLEncoder.encode(query, UTF_8), "127.0.0.1");
        assertThat(response.status()).as(response.body()).isEqualTo(200);
        return JsonMapper.shared().readValue(response.body(), Result.class);
    }

    /** By a bare socket, since an HTTP client would mend the bad requests. */
    private static Response ask(String request, String host) throws IOException {
        try (Socket socket = new Socket(url.getHost(), url.getPort())) {
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
            String[] parts = new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            assertThat(parts[0]).containsIgnoringCase("Content-Type: application/json");
            return new Response(Integer.parseInt(parts[0].split(" ", 3)[1]), parts[1]);
        }
    }

    private static void unpackJavaUtil() throws IOException {
        Path sources = Path.of(System.getProperty("java.home"), "lib", "src.zip");
        assumeTrue(Files.exists(sources), "needs the JDK's sources, which Debian has in the package openjdk-25-source");
        try (FileSystem zip = FileSystems.newFileSystem(sources)) {
            Path util = zip.getPath("java.base/java/util");
            try (Stream<Path> all = Files.walk(util)) {
                for (Path path : all.toList()) {
                    Files.copy(path, corpus.resolve(util.relativize(path).toString()));
                }
            }
        }
    }
}
