package io.ledgerstamp.app.doctor;

import io.ledgerstamp.app.config.RequiredSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.http.HttpServer;
import io.ledgerstamp.app.runtime.Pipelines;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs the checks, with the code of a real start wherever that can be had without a change. */
public final class Doctor {
    private Doctor() {}

    /** Gives the listener a diagnosis for each check. It spends one request at the gateways and one at each authority. */
    public static void examine(Settings settings, Consumer<Diagnosis> listener) {
        Examination examination = new Examination(listener);
        boolean usable = examination.attempt("settings", () -> {
            RequiredSettings.check(settings);
            Pipelines.check(settings);
            HttpServer.check(settings);
            examination.ok("settings", "all that are needed are set, and they agree");
        });
        if (usable) {
            KafkaChecks.run(settings, examination);
            examination.attempt("registry", () -> RegistryCheck.run(settings, examination));
            Optional<Duration> ahead = AnchorChecks.run(settings, examination);
            HostChecks.clock(ahead, examination);
            HostChecks.disk(settings, examination);
            HostChecks.neighbours(settings, examination);
        }
    }
}
