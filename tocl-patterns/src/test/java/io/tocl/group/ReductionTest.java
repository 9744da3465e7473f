package io.tocl.group;

import static io.tocl.testing.Checks.assertRefused;
import static java.lang.foreign.MemorySegment.ofArray;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReductionTest {
    @ParameterizedTest
    @CsvSource({"SUM, 9, -1", "MIN, 3, -5", "MAX, 6, 4"})
    void eachTypeHasEachRule(String rule, int first, int second) {
        int[] ints = {6, -5};
        long[] longs = {6, -5};
        float[] floats = {6, -5};
        double[] doubles = {6, -5};
        Reduction.valueOf("INT_" + rule).combine(ofArray(ints), ofArray(new int[] {3, 4}));
        Reduction.valueOf("LONG_" + rule).combine(ofArray(longs), ofArray(new long[] {3, 4}));
        Reduction.valueOf("FLOAT_" + rule).combine(ofArray(floats), ofArray(new float[] {3, 4}));
        Reduction.valueOf("DOUBLE_" + rule).combine(ofArray(doubles), ofArray(new double[] {3, 4}));
        assertThat(ints).containsExactly(first, second);
        assertThat(longs).containsExactly(first, second);
        assertThat(floats).containsExactly(first, second);
        assertThat(doubles).containsExactly(first, second);
    }

    @ParameterizedTest
    @CsvSource({"LONG_AND, 2", "LONG_OR, 7", "LONG_XOR, 5"})
    void longsHaveRulesForBits(Reduction reduction, long expected) {
        long[] longs = {6};
        reduction.combine(ofArray(longs), ofArray(new long[] {3}));
        assertThat(longs).containsExactly(expected);
    }

    @Test
    void theNumbersThatTravelStayAsTheyAre() {
        assertThat(Arrays.toString(Reduction.values()))
                .startsWith("[INT_SUM, INT_MIN, INT_MAX, LONG_SUM, LONG_MIN, LONG_MAX, LONG_AND, LONG_OR, LONG_XOR, "
                        + "FLOAT_SUM, FLOAT_MIN, FLOAT_MAX, DOUBLE_SUM, DOUBLE_MIN, DOUBLE_MAX");
    }

    @Test
    void partsOfElementsAreRefused() {
        assertRefused(() -> Reduction.LONG_SUM.combine(ofArray(new int[3]), ofArray(new int[3])), "whole elements");
        assertRefused(() -> Reduction.INT_SUM.combine(ofArray(new int[3]), ofArray(new int[2])), "12 and 8");
    }
}
