package io.ledgerstamp.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.testing.Golden;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingsManualTest {
    private static final Map<Class<?>, String> HEADINGS = Map.ofEntries(
            Map.entry(PipelineSettings.class, "Stamping"),
            Map.entry(LedgerSettings.class, "Transactions"),
            Map.entry(TopicSettings.class, "Topics"),
            Map.entry(RegistrySettings.class, "Schema registry"),
            Map.entry(AnchorSettings.class, "Anchors"),
            Map.entry(KsiSettings.class, "KSI gateways"),
            Map.entry(TrustSettings.class, "KSI trust"),
            Map.entry(IndexSettings.class, "Keylet index"),
            Map.entry(HttpSettings.class, "HTTP"),
            Map.entry(IngestSettings.class, "Ingest"),
            Map.entry(ValidatorSettings.class, "Validators"),
            Map.entry(LogSettings.class, "Logging"));

    @Test
    void theManualListsEverySettingAsTheCodeDeclaresIt() {
        StringBuilder tables = new StringBuilder();
        for (Class<?> area : KnownSettings.AREAS) {
            tables.append("\n## ").append(HEADINGS.get(area));
            tables.append("\n\n| Setting | Default | Meaning |\n|---|---|---|\n");
            for (Setting<?> setting : KnownSettings.settingsOf(area)) {
                String standard = setting.defaultText();
                tables.append("| `%s` | %s | %s%s |\n"
                        .formatted(
                                setting.name(),
                                standard == null || standard.isEmpty() ? "" : "`" + standard + "`",
                                setting.secret() ? "Secret. " : "",
                                setting.description()));
            }
        }
        Golden.assertSection("topology-docs/reference/settings.md", "settings", tables + "\n");
    }

    @Test
    void everyDefaultIsAValueThatItsSettingTakesAndEveryNameFitsAVariable() {
        Settings none = Settings.of(Map.of());
        for (Class<?> area : KnownSettings.AREAS) {
            for (Setting<?> setting : KnownSettings.settingsOf(area)) {
                assertThat(none.find(setting).isPresent()).as(setting.name()).isEqualTo(setting.defaultText() != null);
            }
        }
        assertThat(KnownSettings.names()).doesNotHaveDuplicates().allMatch(name -> name.matches("[a-z0-9.]+"));
    }
}
