package io.ledgerstamp.app.doctor;

import io.ledgerstamp.app.config.RegistrySettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.runtime.OutputSchemas;
import io.ledgerstamp.schemas.RegistryException;
import io.ledgerstamp.schemas.SchemaRegistry;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** Looks up the schemas of the outputs, and registers none. */
final class RegistryCheck {
    private RegistryCheck() {}

    static void run(Settings settings, Examination examination) {
        SchemaRegistry registry = RegistrySettings.client(settings.with(RegistrySettings.AUTO_REGISTER, "false"));
        int unregistered = 0;
        for (Map.Entry<String, Class<? extends SpecificRecord>> output :
                OutputSchemas.byTopic(settings).entrySet()) {
            try {
                SchemaRegistry.await(registry.encoder(output.getKey(), output.getValue()));
            } catch (RegistryException e) {
                if (e.kind() != RegistryException.Kind.NOT_FOUND || !settings.get(RegistrySettings.AUTO_REGISTER)) {
                    throw new SettingException(e.getMessage() + remedy(e.kind()), e);
                }
                unregistered++;
            }
        }
        examination.ok(
                "registry",
                unregistered == 0
                        ? "it answers, and has our schemas"
                        : "it answers, and a start will register " + unregistered + " of our schemas");
    }

    private static String remedy(RegistryException.Kind kind) {
        return switch (kind) {
            case UNAVAILABLE -> "; check " + RegistrySettings.URL + ", and that the registry is up";
            case UNAUTHORIZED -> "; check schema.registry.basic.auth.* or schema.registry.bearer.auth.*";
            case NOT_FOUND, NOT_AVRO, REFUSED -> "";
        };
    }
}
