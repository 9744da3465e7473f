import io.tocl.*;
import io.tocl.group.*;

double solve(double[] parameters, int rank) {
    return parameters[0] + parameters[1] * rank;
}

Void member(int rank, int size) throws Exception {
    try (Tocl tocl = Tocl.join("groups")) {
        // example 1
    }
    return null;
}

void main() throws Exception {
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
        Future<Void> other = threads.submit(() -> member(1, 2));
        member(0, 2);
        other.get();
    }
}
