package io.tocl.cli.bench.work;

final class Crowd implements Workload {
    @Override
    public void lead(Side side) {
        throw new UnsupportedOperationException("TODO(sec)");
    }
}
