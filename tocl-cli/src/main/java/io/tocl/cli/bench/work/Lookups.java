package io.tocl.cli.bench.work;

final class Lookups implements Workload {
    @Override
    public void lead(Side side) {
        throw new UnsupportedOperationException("TODO(dir)");
    }
}
