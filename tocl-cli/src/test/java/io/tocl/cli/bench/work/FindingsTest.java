package io.tocl.cli.bench.work;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the methods conclude from their times, and which points they visit. */
class FindingsTest {
    @Test
    void curveVisitsEachPowerOfTwoAndItsNeighbours() {
        assertThat(Steps.aroundPowers(6, 40)).hasToString("6,8,13,16,19,29,32,35,40");
    }

    @Test
    void dipIsTheWorstStepBetweenNeighbours() {
        Shape shape = new Shape(new TreeMap<>(Map.of(
                1021L, List.of(40.0, 40.0, 4.0),
                1024L, List.of(80.0, 80.0, 8.0),
                1027L, List.of(60.0, 1.0, 6.0),
                2048L, List.of(100.0, 100.0, 100.0),
                4096L, List.of(10.0, 10.0, 10.0))));

        assertThat(shape.worstDip()).contains(new Shape.Dip(1027, 0.25));
        assertThat(shape.peak()).isEqualTo(100);
        assertThat(shape.firstReaching(0.5)).isEqualTo(1024);
        assertThat(shape.firstReaching(0.9)).isEqualTo(2048);
    }

    @Test
    void pushLengthIsTheShortestThatIsAboutAsQuickAsAny() {
        assertThat(PushLengths.shortestNearBest(Map.of(0L, 130.0, 512L, 103.0, 1024L, 101.5, 4096L, 100.0)))
                .isEqualTo(1024);
    }

    @ParameterizedTest
    @CsvSource({"WWWLL, 3", "WLWWLL, 4", "WWLLWL, 2", "LLLL, 0", "WWW, 3"})
    void oneStraySizeDoesNotMoveACrossover(String wins, int split) {
        assertThat(Duel.split(wins.chars().mapToObj(c -> c == 'W').toList())).isEqualTo(split);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MANY_TO_ONE  | 4  | 1>0 2>0 3>0
            ALL_TO_ALL   | 3  | 0>1 0>2 1>0 1>2 2>0 2>1
            NEIGHBOUR    | 3  | 0>1 1>2 2>0
            COMPLEMENT   | 4  | 0>3 1>2 2>1 3>0
            BIT_REVERSAL | 8  | 1>4 3>6 4>1 6>3
            SHUFFLE      | 8  | 1>2 2>4 3>6 4>1 5>3 6>5
            TRANSPOSE    | 16 | 1>4 2>8 3>12 4>1 6>9 7>13 8>2 9>6 11>14 12>3 13>7 14>11
            """)
    void patternIsTheTextbookOne(Exchange pattern, int ranks, String pairs) {
        assertThat(IntStream.range(0, ranks * ranks)
                        .filter(pair -> pattern.sends(pair / ranks, pair % ranks, ranks, 0))
                        .mapToObj(pair -> pair / ranks + ">" + pair % ranks)
                        .collect(Collectors.joining(" ")))
                .isEqualTo(pairs);
    }

    @Test
    void randomPatternReachesTheOthersAlike() {
        for (int to = 1; to < 4; to++) {
            int target = to;
            assertThat(IntStream.range(0, 300)
                            .filter(step -> Exchange.RANDOM.sends(0, target, 4, step))
                            .count())
                    .isBetween(70L, 130L);
        }
    }
}
