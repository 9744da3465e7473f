package io.tocl.cli.bench.work;

final class Durable implements Workload {
    @Override
    public void lead(Side side) {
        throw new UnsupportedOperationException("TODO(durable)");
    }
}
