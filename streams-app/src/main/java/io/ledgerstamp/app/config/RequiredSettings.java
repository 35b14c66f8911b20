package io.ledgerstamp.app.config;

import io.ledgerstamp.ksi.service.Endpoint;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.CommonClientConfigs;

/** The settings that the application cannot start without, given its anchors. */
public final class RequiredSettings {
    private RequiredSettings() {}

    /** Throws a {@link SettingException} that names all that are missing, so that one more try is enough. */
    public static void check(Settings settings) {
        List<Setting<?>> needed = new ArrayList<>(List.of(RegistrySettings.URL));
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.KSI)) {
            needed.add(KsiSettings.AGGREGATOR_URL);
            if (settings.find(KsiSettings.AGGREGATOR_URL)
                    .map(RequiredSettings::lackLogin)
                    .orElse(true)) {
                needed.addAll(List.of(KsiSettings.AGGREGATOR_USER, KsiSettings.AGGREGATOR_KEY));
            }
            if (settings.find(KsiSettings.EXTENDER_URL)
                    .filter(RequiredSettings::lackLogin)
                    .isPresent()) {
                needed.addAll(List.of(KsiSettings.EXTENDER_USER, KsiSettings.EXTENDER_KEY));
            }
        }
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161)) {
            needed.addAll(List.of(AnchorSettings.URLS, AnchorSettings.TRUST_FILE));
        }
        List<String> missing = new ArrayList<>();
        if (!settings.kafka().containsKey(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG)) {
            missing.add("kafka." + CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG);
        }
        needed.stream()
                .filter(setting -> !settings.isGiven(setting))
                .map(Setting::name)
                .forEach(missing::add);
        if (!missing.isEmpty()) {
            throw new SettingException(String.join(", ", missing) + ": must be set");
        }
    }

    private static boolean lackLogin(List<String> urls) {
        return !urls.stream().allMatch(Endpoint::holdsLogin);
    }
}
