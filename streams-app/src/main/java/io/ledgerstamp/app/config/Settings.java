package io.ledgerstamp.app.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The settings in force. Every name and value has been checked by the time that one of these exists. */
public final class Settings {
    private static final String VARIABLE_PREFIX = "LEDGERSTAMP_";
    private static final String FILE_SUFFIX = ".file";
    private static final String KAFKA_PREFIX = "kafka.";

    /** What Kubernetes puts into every pod's environment for a service whose name starts like ours. */
    private static final Pattern SERVICE_LINK =
            Pattern.compile(".*_(SERVICE_HOST|SERVICE_PORT(_\\w+)?|PORT_\\d+_TCP(_\\w+)?)=.*|.*_PORT=tcp://.*");

    private final List<Assignment> assignments;
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, String> kafka = new HashMap<>();

    private Settings(List<Assignment> assignments) {
        this.assignments = List.copyOf(assignments);
        Map<String, Assignment> winners = new LinkedHashMap<>();
        assignments.forEach(assignment -> winners.put(target(assignment.name()), assignment));
        winners.replaceAll(Settings::readIfFile);
        winners.forEach(this::accept);
        int maxRecordBytes = TopicSettings.maxRecordBytes(this);
        winners.forEach((name, assignment) -> {
            if (name.startsWith(KAFKA_PREFIX)) {
                KafkaProperties.checkSizeLimit(name.substring(KAFKA_PREFIX.length()), assignment, maxRecordBytes);
            }
        });
    }

    /**
     * Reads the file, then the {@code LEDGERSTAMP_*} variables, then the overrides; the later wins.
     *
     * @param overrides each as {@code NAME=VALUE}
     * @throws SettingException naming the first setting that is unknown or wrong, and where it was given
     */
    public static Settings load(@Nullable Path file, Map<String, String> environment, List<String> overrides) {
        List<Assignment> assignments = new ArrayList<>(file == null ? List.of() : SettingsFile.read(file));
        new TreeMap<>(environment).forEach((variable, value) -> {
            if (variable.startsWith(VARIABLE_PREFIX)
                    && !SERVICE_LINK.matcher(variable + "=" + value).matches()) {
                String name = variable.substring(VARIABLE_PREFIX.length()).replace('_', '.');
                assignments.add(new Assignment(name, value, variable));
            }
        });
        for (String override : overrides) {
            int equals = override.indexOf('=');
            if (equals < 1) {
                throw new SettingException("--set takes NAME=VALUE");
            }
            assignments.add(new Assignment(override.substring(0, equals), override.substring(equals + 1), "--set"));
        }
        return new Settings(assignments);
    }

    public static Settings of(Map<String, String> values) {
        return new Settings(assignmentsOf(values));
    }

    /** These settings, and the given values wherever these say nothing. */
    public Settings withDefaults(Map<String, String> defaults) {
        List<Assignment> combined = new ArrayList<>(assignmentsOf(defaults));
        combined.addAll(assignments);
        return new Settings(combined);
    }

    /** These settings, with this value in place of any other. */
    public Settings with(Setting<?> setting, String value) {
        List<Assignment> combined = new ArrayList<>(assignments);
        combined.addAll(assignmentsOf(Map.of(setting.name(), value)));
        return new Settings(combined);
    }

    /** The value, or else the default. Throws {@link SettingException} if there is neither. */
    public <T> T get(Setting<T> setting) {
        return find(setting).orElseThrow(() -> new SettingException(setting, "must be set"));
    }

    /** The value, or else the default. An empty value counts as none. */
    public <T> Optional<T> find(Setting<T> setting) {
        return Optional.ofNullable(values.getOrDefault(setting.name(), setting.defaultText()))
                .map(setting.parser());
    }

    /** Whether it has a value other than by default. */
    public boolean isGiven(Setting<?> setting) {
        return values.containsKey(setting.name());
    }

    /** The {@code kafka.*} settings without their prefix. */
    public Map<String, String> kafka() {
        return Map.copyOf(kafka);
    }

    private void accept(String name, Assignment assignment) {
        if (name.startsWith(KAFKA_PREFIX)) {
            String property = KafkaProperties.check(name.substring(KAFKA_PREFIX.length()), assignment);
            if (!assignment.value().isEmpty() || KafkaProperties.mayBeEmpty(property)) {
                kafka.put(property, assignment.value());
            }
            return;
        }
        Setting<?> setting = KnownSettings.named(name).orElseThrow(() -> unknown(assignment));
        if (assignment.value().isEmpty()) {
            return;
        }
        try {
            Objects.requireNonNull(setting.parser().apply(assignment.value()));
        } catch (IllegalArgumentException e) {
            boolean printable = !setting.secret()
                    && !assignment.fromFile()
                    && !assignment.value().matches("(?s).*(@|://).*");
            throw assignment.refused(e.getMessage() + (printable ? ", got \"" + assignment.value() + "\"" : ""));
        }
        values.put(name, assignment.value());
    }

    private static SettingException unknown(Assignment assignment) {
        Optional<String> meant = KafkaProperties.isKnown(assignment.name())
                ? Optional.of(KAFKA_PREFIX + assignment.name())
                : KnownSettings.closest(assignment.name(), KnownSettings.names());
        return assignment.refused("no such setting"
                + meant.map(name -> "; did you mean " + name + "?").orElse(""));
    }

    /** The setting that a name sets: {@code NAME.file} sets {@code NAME}, unless it is a setting itself. */
    private static String target(String name) {
        if (!name.endsWith(FILE_SUFFIX) || exists(name)) {
            return name;
        }
        String base = name.substring(0, name.length() - FILE_SUFFIX.length());
        return exists(base) ? base : name;
    }

    private static boolean exists(String name) {
        return name.startsWith(KAFKA_PREFIX)
                ? KafkaProperties.isKnownWithAnyPrefix(name.substring(KAFKA_PREFIX.length()))
                : KnownSettings.named(name).isPresent();
    }

    private static Assignment readIfFile(String target, Assignment assignment) {
        if (target.equals(assignment.name()) || assignment.value().isEmpty()) {
            return assignment;
        }
        String content;
        try {
            content = SettingsFile.value(Path.of(assignment.value()));
        } catch (SettingException | IllegalArgumentException e) {
            throw assignment.refused(String.valueOf(e.getMessage()));
        }
        if (content.isBlank()) {
            throw assignment.refused("the file is empty");
        }
        return new Assignment(assignment.name(), content, assignment.origin(), true);
    }

    private static List<Assignment> assignmentsOf(Map<String, String> values) {
        return new TreeMap<>(values)
                .entrySet().stream()
                        .map(entry -> new Assignment(entry.getKey(), entry.getValue(), "built in"))
                        .toList();
    }
}
