package io.tocl.rpc;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A server's procedures, by their ids. Immutable. */
final class Bindings {
    private final List<Binding<?, ?>> all;
    private final long[] ids;

    Bindings(Collection<Binding<?, ?>> bindings) {
        all = bindings.stream()
                .sorted(Comparator.comparingLong(binding -> binding.procedure().id))
                .toList();
        ids = all.stream().mapToLong(binding -> binding.procedure().id).toArray();
    }

    /** Returns null if there is none, or the caller means another form of it. */
    @Nullable
    Binding<?, ?> find(long id, int form) {
        int place = Arrays.binarySearch(ids, id);
        return place >= 0 && all.get(place).form() == form ? all.get(place) : null;
    }

    /** Says why {@link #find} found none. */
    String explainMiss(long id, int form) {
        int place = Arrays.binarySearch(ids, id);
        if (place < 0) {
            return all.stream()
                    .map(binding -> binding.procedure().toString())
                    .sorted()
                    .collect(Collectors.joining(", ", "it has no such procedure, only ", ""));
        }
        int own = all.get(place).form();
        if ((own & Frames.STREAMED) != (form & Frames.STREAMED)) {
            return (own & Frames.STREAMED) != 0
                    ? "it streams its replies; use stream, not call"
                    : "it has one result; use call, not stream";
        }
        return "only one end has Codec.LOAN for the argument or the result; use the same codecs at both";
    }
}
