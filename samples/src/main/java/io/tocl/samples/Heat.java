package io.tocl.samples;

import io.tocl.Tocl;
import io.tocl.group.Group;
import io.tocl.group.Reduction;
import io.tocl.window.Access;
import io.tocl.window.RemoteWindow;
import io.tocl.window.Window;
import io.tocl.window.WindowKey;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Heat spreads over a plate until it hardly changes: a five-point stencil on a group of threads, two in each process.
 * Each has a strip of rows, and puts its outer rows into its neighbours' windows. Rank 0 checks the result against one
 * thread's, bit for bit. Run it with {@code ./tocl run -n 3 Heat.java}.
 */
public final class Heat {
    private static final int THREADS = 2;
    private static final int STRIP_ROWS = 32;
    private static final int COLUMNS = 256;
    private static final double SETTLED = 0.05;
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    void main() throws InterruptedException, ExecutionException {
        try (Tocl tocl = Tocl.join("heat");
                ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            List<Callable<Boolean>> members = new ArrayList<>();
            for (int thread = 0; thread < THREADS; thread++) {
                int rank = tocl.rank() * THREADS + thread;
                members.add(() -> {
                    try (Group group = Group.join(tocl, "plate", rank, tocl.ranks() * THREADS, PATIENCE)) {
                        return solve(tocl, group);
                    }
                });
            }
            for (Future<Boolean> correct : threads.invokeAll(members)) {
                if (!correct.get()) {
                    throw new IllegalStateException("the result differs from the serial one");
                }
            }
        }
    }

    /** A plate and a strip have one more row above and below: the cold edge, or a copy of a neighbour's outer row. */
    private static boolean solve(Tocl tocl, Group group) throws InterruptedException {
        int rows = group.rank() == 0 ? group.size() * STRIP_ROWS : 0;
        double[] plate = new double[(rows + 2) * COLUMNS];
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(plate, cell -> cell < COLUMNS || cell >= (rows + 1) * COLUMNS ? 0 : random.nextDouble(100));
        double[] serial = plate.clone();
        double[] strip = new double[(STRIP_ROWS + 2) * COLUMNS];

        group.scatter(rows(plate, 1, rows), rows(strip, 1, STRIP_ROWS), 0);
        int steps = settle(tocl, group, strip);
        group.gather(rows(strip, 1, STRIP_ROWS), rows(plate, 1, rows), 0);
        if (group.rank() != 0) {
            return true;
        }

        int serialSteps = 1;
        while (step(serial) >= SETTLED) {
            serialSteps++;
        }
        boolean same = steps == serialSteps && Arrays.equals(plate, serial);
        IO.println(group.size() + " threads settled " + rows + " x " + COLUMNS + " cells in " + steps + " steps: "
                + (same ? "the same as" : "NOT the same as") + " the serial result");
        return same;
    }

    private static int settle(Tocl tocl, Group group, double[] strip) throws InterruptedException {
        try (Window window = Window.expose(tocl, MemorySegment.ofArray(strip))) {
            MemorySegment mine = MemorySegment.ofArray(new byte[WindowKey.BYTES]);
            MemorySegment keys = MemorySegment.ofArray(new byte[group.size() * WindowKey.BYTES]);
            window.key(Access.WRITE).writeTo(mine, 0);
            group.allGather(mine, keys);
            try (RemoteWindow above = open(tocl, keys, group.rank() - 1);
                    RemoteWindow below = open(tocl, keys, group.rank() + 1)) {
                for (int steps = 1; ; steps++) {
                    if (above != null) {
                        above.putNotify((STRIP_ROWS + 1L) * COLUMNS * Double.BYTES, rows(strip, 1, 1), 0);
                    }
                    if (below != null) {
                        below.putNotify(0, rows(strip, STRIP_ROWS, 1), 0);
                    }
                    for (RemoteWindow neighbour : Arrays.asList(above, below)) {
                        if (neighbour != null && window.poll(0, PATIENCE) == null) {
                            throw new IllegalStateException("a neighbour has sent no row");
                        }
                    }
                    // This also keeps the neighbours from putting their next rows while these are being read.
                    if (group.allReduce(step(strip), Reduction.DOUBLE_MAX) < SETTLED) {
                        return steps;
                    }
                }
            }
        }
    }

    private static @Nullable RemoteWindow open(Tocl tocl, MemorySegment keys, long rank) throws InterruptedException {
        long at = rank * WindowKey.BYTES;
        return at < 0 || at == keys.byteSize() ? null : RemoteWindow.open(tocl, WindowKey.readFrom(keys, at), PATIENCE);
    }

    /** Moves each inner cell to the mean of itself and its neighbours, and returns the largest change. */
    private static double step(double[] cells) {
        double[] old = cells.clone();
        double change = 0;
        for (int row = COLUMNS; row < cells.length - COLUMNS; row += COLUMNS) {
            for (int i = row + 1; i < row + COLUMNS - 1; i++) {
                cells[i] = (old[i] + old[i - 1] + old[i + 1] + old[i - COLUMNS] + old[i + COLUMNS]) / 5;
                change = Math.max(change, Math.abs(cells[i] - old[i]));
            }
        }
        return change;
    }

    private static MemorySegment rows(double[] cells, long first, long count) {
        return MemorySegment.ofArray(cells).asSlice(first * COLUMNS * Double.BYTES, count * COLUMNS * Double.BYTES);
    }
}
