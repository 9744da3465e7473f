package io.tocl.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AlarmsTest {
    @Test
    void eachAlarmRingsOnceAtItsSoonestDeadline() {
        Random random = new Random(1);
        Alarms alarms = new Alarms(() -> {});
        List<Alarm> all =
                Stream.generate(() -> new Alarm(alarms, () -> {})).limit(40).toList();
        Map<Alarm, Long> deadlines = new HashMap<>();
        long nowNs = System.nanoTime();
        for (int step = 0; step < 20_000; step++, nowNs++) {
            Alarm alarm = all.get(random.nextInt(all.size()));
            if (random.nextInt(4) == 0) {
                alarm.cancel();
                deadlines.remove(alarm);
            } else {
                long deadlineNs = nowNs + random.nextInt(100);
                alarm.ringBy(deadlineNs);
                deadlines.merge(alarm, deadlineNs, Math::min);
            }
            for (Alarm due = alarms.takeDue(nowNs); due != null; due = alarms.takeDue(nowNs)) {
                assertThat(deadlines.remove(due)).isEqualTo(nowNs);
            }
            assertThat(alarm.isSet()).isEqualTo(deadlines.containsKey(alarm));
            if (!deadlines.isEmpty()) {
                assertThat(alarms.nextNs())
                        .isEqualTo(Collections.min(deadlines.values()))
                        .isGreaterThan(nowNs);
            }
        }
    }
}
