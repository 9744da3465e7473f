package io.tocl.pushpull.sim;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code -Dseed=N} runs just that seed, and {@code -Dseeds=N} that many. */
class StormTest {
    private static final long SEEDS = 2000;

    @Test
    void everyPromiseHoldsThroughEveryStorm() {
        Long only = Long.getLong("seed");
        LongStream seeds = only != null ? LongStream.of(only) : LongStream.range(0, Long.getLong("seeds", SEEDS));
        assertThatCode(() -> seeds.forEach(new Storm())).doesNotThrowAnyException();
    }

    @ParameterizedTest(name = "{0}.{1}")
    @CsvSource(delimiter = '|', textBlock = """
        pushpull.Dispatcher   | repeat      | stuck
        pushpull.Dispatcher   | rescue      | stuck
        pushpull.StreamWriter | goBack      | stuck
        pushpull.Receives     | movePushed  | lands changed
        pushpull.Receives     | dropPushed  | leaks
        pushpull.Sends        | endAll      | outlives its link
        fragmenter.Assembly   | isComplete  | lands changed
        """)
    void aPlantedFaultIsFound(String type, String method, String finding) throws ReflectiveOperationException {
        LongConsumer storm = new Saboteur("io.tocl." + type, method).storm();
        assertThatThrownBy(() -> LongStream.range(0, SEEDS).forEach(storm))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("-Dseed=", finding);
    }
}
