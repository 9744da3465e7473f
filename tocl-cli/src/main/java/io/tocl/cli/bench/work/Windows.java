package io.tocl.cli.bench.work;

final class Windows implements Workload {
    @Override
    public void lead(Side side) {
        throw new UnsupportedOperationException("TODO(group)");
    }
}
