package io.ledgerstamp.bench;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One case's figures.
 *
 * @param kafkaBytesPerRecord outputs and changelogs, compressed and before compaction
 * @param localBytesPerRecord {@code state.dir} after a clean stop
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
@JsonInclude(JsonInclude.Include.NON_NULL)
record Result(
        @JsonProperty("case") @JsonSerialize(using = ToStringSerializer.class)
        Case measured,

        long records,
        double cpuUsPerRecord,
        long recordsPerSecond,
        @Nullable Long peakResidentMib,
        @Nullable Long kafkaBytesPerRecord,
        @Nullable Long localBytesPerRecord,
        @Nullable Long latencyP50Ms,
        @Nullable Long latencyP99Ms) {

    static Result of(Case measured, long records, Duration cpu, Duration wall, @Nullable Long peakResidentMib) {
        return new Result(
                measured,
                records,
                Math.round(cpu.toNanos() / 100.0 / records) / 10.0,
                Math.round(records * 1e9 / wall.toNanos()),
                peakResidentMib,
                null,
                null,
                null,
                null);
    }

    Result withStorage(long kafkaBytes, long localBytes) {
        return new Result(
                measured,
                records,
                cpuUsPerRecord,
                recordsPerSecond,
                peakResidentMib,
                kafkaBytes,
                localBytes,
                latencyP50Ms,
                latencyP99Ms);
    }

    Result withLatency(long p50Millis, long p99Millis) {
        return new Result(
                measured,
                records,
                cpuUsPerRecord,
                recordsPerSecond,
                peakResidentMib,
                kafkaBytesPerRecord,
                localBytesPerRecord,
                p50Millis,
                p99Millis);
    }
}
