package io.tocl.registry;

import io.tocl.spi.OneLine;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where on ZooKeeper a directory is.
 *
 * @param servers {@code host:port}, separated by commas
 * @param root the node that holds the clusters; it starts with a slash, and does not end with one
 */
public record ZooKeeperPlace(String servers, String root) {
    private static final String SCHEME = "zk://";
    private static final int DEFAULT_PORT = 2181;
    private static final int MAX_PORT = 65_535;
    /** Every step of a transaction repeats the path, and a transaction must fit one request. */
    private static final int MAX_ROOT_CHARS = 512;

    private static final Pattern SERVER = Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?");
    private static final Pattern ROOT = Pattern.compile("(/(?!\\.\\.?(/|$))[\\w.-]+)+");

    /**
     * Reads {@code zk://host:port,host:port/path}. The ports default to 2181, and the path to {@code /tocl}.
     *
     * @throws IllegalArgumentException with what is wrong
     */
    public static ZooKeeperPlace parse(String text) {
        if (!text.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            throw new IllegalArgumentException("write it as zk://host:port,host:port/path");
        }
        int slash = (text + '/').indexOf('/', SCHEME.length());
        List<String> servers = new ArrayList<>();
        for (String part : text.substring(SCHEME.length(), slash).split(",", -1)) {
            Matcher server = SERVER.matcher(part.strip());
            int port =
                    !server.matches() ? 0 : server.group(2) == null ? DEFAULT_PORT : Integer.parseInt(server.group(2));
            if (port < 1 || port > MAX_PORT) {
                throw new IllegalArgumentException(OneLine.quote(part.strip())
                        + " is no server; write host:port, with an IPv6 address in brackets");
            }
            servers.add(server.group(1) + ':' + port);
        }
        String root = text.substring(slash).replaceFirst("/$", "");
        if (root.length() > MAX_ROOT_CHARS) {
            throw new IllegalArgumentException(
                    "its path has " + root.length() + " characters; shorten it to " + MAX_ROOT_CHARS);
        }
        if (!root.isEmpty() && !ROOT.matcher(root).matches()) {
            throw new IllegalArgumentException(
                    "its path may have only letters, digits, '-', '_' and '.' between slashes");
        }
        return new ZooKeeperPlace(String.join(",", servers), root.isEmpty() ? "/tocl" : root);
    }

    @Override
    public String toString() {
        return SCHEME + servers + root;
    }
}
