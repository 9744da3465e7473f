package io.tocl.spi;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

@JCStressTest
@State
@Outcome(
        id = {"1, 2", "2, 1"},
        expect = ACCEPTABLE,
        desc = "One after the other")
@Outcome(expect = FORBIDDEN, desc = "Both held the lock at once")
public class SpinLockStress {
    private final SpinLock lock = new SpinLock();
    private int count;

    @Actor
    public void once(II_Result result) {
        lock.lock();
        result.r1 = ++count;
        lock.unlock();
    }

    @Actor
    public void nested(II_Result result) {
        lock.lock();
        lock.lock();
        lock.unlock();
        result.r2 = ++count;
        lock.unlock();
    }
}
