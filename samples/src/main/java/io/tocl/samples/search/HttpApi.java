package io.tocl.samples.search;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tocl.ToclException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import tools.jackson.databind.json.JsonMapper;

/** Answers {@code GET /search?q=QUERY&top=N} with JSON, on loopback. Each request has a virtual thread. */
final class HttpApi implements AutoCloseable {
    private static final int MAX_QUERIES_AT_ONCE = 256;
    private static final Pattern LOCAL_HOST = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1)(:\\d+)?");

    private final HttpServer server;
    private final Semaphore places = new Semaphore(MAX_QUERIES_AT_ONCE);

    private record Reply(int status, String json) {
        static Reply error(int status, String message) {
            return new Reply(status, JsonMapper.shared().writeValueAsString(Map.of("error", message)));
        }
    }

    /** Takes the port, or a free one for 0. Requests wait until {@link #start}. */
    HttpApi(int port) throws IOException {
        // Or each body on a connection that is kept open waits 40 ms for the header's acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), port), 1024);
        } catch (IOException e) {
            throw new IOException("cannot listen on port " + port + ": " + e.getMessage() + "; change --port", e);
        }
    }

    /** Starts to answer, and returns where. */
    URI start(FrontEnd frontEnd, int defaultTop) {
        server.setExecutor(Thread::startVirtualThread);
        server.createContext("/", exchange -> {
            try (exchange) {
                send(exchange, answer(exchange, frontEnd, defaultTop));
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            }
        });
        server.start();
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/search");
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private Reply answer(HttpExchange request, FrontEnd frontEnd, int defaultTop) throws InterruptedException {
        // A web page can point its own host name at 127.0.0.1, and could then search the user's files.
        String host = request.getRequestHeaders().getFirst("Host");
        if (host != null && !LOCAL_HOST.matcher(host).matches()) {
            return Reply.error(HTTP_FORBIDDEN, "call this server 127.0.0.1 or localhost");
        }
        if (!"/search".equals(request.getRequestURI().getPath())) {
            return Reply.error(HTTP_NOT_FOUND, "use /search?q=QUERY");
        }
        if (!request.getRequestMethod().equals("GET")) {
            request.getResponseHeaders().set("Allow", "GET");
            return Reply.error(HTTP_BAD_METHOD, "use GET");
        }
        Map<String, String> parameters = parameters(request.getRequestURI());
        String query = parameters.get("q");
        if (query == null) {
            return Reply.error(HTTP_BAD_REQUEST, "the query is missing; use /search?q=QUERY");
        }
        String top = parameters.getOrDefault("top", Integer.toString(defaultTop));
        if (!top.matches("[1-9][0-9]{0,8}") || Integer.parseInt(top) > FrontEnd.MAX_TOP) {
            return Reply.error(HTTP_BAD_REQUEST, "top must be a number from 1 to " + FrontEnd.MAX_TOP);
        }
        return search(frontEnd, query, Integer.parseInt(top));
    }

    private Reply search(FrontEnd frontEnd, String query, int top) throws InterruptedException {
        if (!places.tryAcquire()) {
            return Reply.error(HTTP_UNAVAILABLE, MAX_QUERIES_AT_ONCE + " queries are running; try again");
        }
        try {
            return new Reply(HTTP_OK, frontEnd.search(query, top).toJson());
        } catch (MalformedQueryException e) {
            return Reply.error(HTTP_BAD_REQUEST, String.valueOf(e.getMessage()));
        } catch (ToclException e) {
            return Reply.error(HTTP_UNAVAILABLE, String.valueOf(e.getMessage()));
        } finally {
            places.release();
        }
    }

    private static Map<String, String> parameters(URI uri) {
        Map<String, String> parameters = new HashMap<>();
        for (String pair : Objects.requireNonNullElse(uri.getRawQuery(), "").split("&", -1)) {
            String[] halves = pair.split("=", 2);
            parameters.putIfAbsent(halves[0], halves.length == 2 ? decode(halves[1]) : "");
        }
        return parameters;
    }

    /** curl sends the bytes of an "é" unescaped, and the server has made a character of each. */
    private static String decode(String value) {
        return new String(URLDecoder.decode(value, ISO_8859_1).getBytes(ISO_8859_1), UTF_8);
    }

    private static void send(HttpExchange exchange, Reply reply) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(reply.status(), -1);
            return;
        }
        byte[] body = (reply.json() + "\n").getBytes(UTF_8);
        exchange.sendResponseHeaders(reply.status(), body.length);
        exchange.getResponseBody().write(body);
    }
}
