package io.tocl.cli.bench.work;

final class Calls implements Workload {
    @Override
    public void lead(Side side) {
        throw new UnsupportedOperationException("TODO(rpc)");
    }
}
