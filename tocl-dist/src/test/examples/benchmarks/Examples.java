package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_MOST;
import static io.tocl.cli.bench.work.Parameter.Route.TCP;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.benchmarks.contender.*;
import io.tocl.cli.bench.work.Parameter.Route;
import java.lang.reflect.Method;
import java.util.Map;

/** Stands where a row is written, in Rows. */
class Examples {
    static final Contender UCX = new Ucx();
    static final Contender OPEN_MPI = new OpenMpi();

    final ToclContender tocl = new ToclContender(Map.of());

    Entry oneWay(Contender contender, Route route, long size) throws Exception {
        Method real = Rows.class.getDeclaredMethod("oneWay", Contender.class, Route.class, long.class);
        real.setAccessible(true);
        return (Entry) real.invoke(null, contender, route, size);
    }

    void main() throws Exception {
        Row row =
                // example 1
                ;
        assertThat(row.entries()).extracting(Entry::contender).contains(tocl, UCX, OPEN_MPI);
        assertThat(row.targets()).hasSize(1);
    }
}
