package io.tocl.cli.lab;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The plan of a lab, and the names and addresses that follow from it. Hosts and links count from 1. */
public record Network(int hosts, List<Link> links) {
    /** Makes one of two hosts. */
    public static Network of(Link... links) {
        return new Network(2, List.of(links));
    }

    /** Returns the name of a host. */
    public static String hostName(int host) {
        return "host" + host;
    }

    /** Returns the name of a link's interface, which is the same on every host. */
    public static String device(int link) {
        return "link" + link;
    }

    /** Returns a host's address on a link. */
    public static String address(int link, int host) {
        return "10.77." + link + "." + host;
    }

    static String hardwareAddress(int link, int host) {
        return "02:77:00:00:%02x:%02x".formatted(link, host);
    }

    /** Returns this network with one kind of rail on every link. */
    public Network carrying(String kind) {
        return new Network(
                hosts, links.stream().map(link -> link.carrying(kind)).toList());
    }

    /** Returns a link by its number. */
    public Link link(int number) {
        return links.get(number - 1);
    }

    /** Returns the numbers of the links. */
    public IntStream linkNumbers() {
        return IntStream.rangeClosed(1, links.size());
    }

    /** Returns the value of {@code tocl.rails} that uses every link. */
    String rails() {
        return linkNumbers().mapToObj(link -> link(link).railOn(device(link))).collect(Collectors.joining(","));
    }

    @JsonValue
    @Override
    public String toString() {
        return links.stream().map(Link::toString).collect(Collectors.joining(" + "));
    }
}
