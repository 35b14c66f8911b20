package io.ledgerstamp.bench;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One case's figures, under their keys in the JSON. */
record Result(
        @JsonProperty("case") @JsonSerialize(using = ToStringSerializer.class)
        Case measured,

        @JsonAnyGetter Map<String, Number> figures) {
    static final String RECORDS = "records";
    static final String CPU = "cpu_us_per_record";
    static final String RATE = "records_per_second";
    static final String RESIDENT = "peak_resident_mib";

    /** Outputs and changelogs, compressed and before compaction. */
    static final String KAFKA_BYTES = "kafka_bytes_per_record";

    /** {@code state.dir} after a clean stop. */
    static final String LOCAL_BYTES = "local_bytes_per_record";

    static final String LATENCY_P50 = "latency_p50_ms";
    static final String LATENCY_P99 = "latency_p99_ms";
    static final String CORE_SHARE = "core_share";
    static final String GROWTH = "growth";
    static final String SPEED_UP = "speed_up";

    Result(Case measured) {
        this(measured, new LinkedHashMap<>());
    }

    static Result of(Case measured, long records, Duration cpu, Duration wall, @Nullable Long peakResidentMib) {
        Result result = new Result(measured)
                .with(RECORDS, records)
                .with(CPU, Math.round(cpu.toNanos() / 100.0 / records) / 10.0)
                .with(RATE, Math.round(records * 1e9 / wall.toNanos()));
        return peakResidentMib == null ? result : result.with(RESIDENT, peakResidentMib);
    }

    Result with(String key, Number value) {
        figures.put(key, value);
        return this;
    }

    Result withRatio(String key, Duration one, Duration other) {
        return with(key, Math.round(1e4 * one.toNanos() / other.toNanos()) / 1e4);
    }

    /** NaN if it has none. */
    double get(String key) {
        return figures.getOrDefault(key, Double.NaN).doubleValue();
    }
}
