package io.ledgerstamp.app.runtime;

import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.IndexSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.KeyletChange;
import io.ledgerstamp.schemas.RecordEncoder;
import io.ledgerstamp.schemas.RegistryException;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.Round;
import io.ledgerstamp.schemas.SchemaRegistry;
import io.ledgerstamp.schemas.Sealed;
import io.ledgerstamp.schemas.Stamp;
import io.ledgerstamp.schemas.Transaction;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.avro.specific.SpecificRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Resolves the schema ids of the outputs at start-up, so that no stream thread ever has to.
 *
 * @param abort once done, ends the wait for an unreachable registry
 */
public record OutputSchemas(SchemaRegistry registry, CompletableFuture<?> abort) {
    private static final Logger LOG = LoggerFactory.getLogger(OutputSchemas.class);
    private static final int ATTEMPTS_PER_WARNING = 30;

    /** The record class of each output that these settings switch on. */
    public static Map<String, Class<? extends SpecificRecord>> byTopic(Settings settings) {
        TopicNames names = TopicNames.of(settings);
        Map<String, Class<? extends SpecificRecord>> types = new TreeMap<>();
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.KSI)) {
            types.putAll(Map.of(names.stamps(), Stamp.class, names.batches(), Batch.class));
        }
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161)) {
            types.putAll(Map.of(names.sealed(), Sealed.class, names.rounds(), Round.class));
        }
        if (settings.get(LedgerSettings.ENABLED)) {
            types.put(names.rejected(), Rejection.class);
            if (settings.get(LedgerSettings.ANALYTICS)) {
                types.put(names.transactions(), Transaction.class);
            }
            if (settings.get(IndexSettings.ENABLED)) {
                types.put(names.keylets(), KeyletChange.class);
            }
        }
        return types;
    }

    public <T extends SpecificRecord> RecordEncoder<T> encoder(String topic, Class<T> type) {
        for (int attempt = 0; !abort.isDone(); attempt++) {
            try {
                return SchemaRegistry.await(registry.encoder(topic, type));
            } catch (RegistryException e) {
                if (e.kind() != RegistryException.Kind.UNAVAILABLE) {
                    throw e;
                }
                if (attempt % ATTEMPTS_PER_WARNING == 0) {
                    LOG.warn("Waiting for the registry that schema.registry.url names: {}", e.getMessage());
                }
                abort.thenRun(() -> {})
                        .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                        .join();
            }
        }
        throw new CancellationException("stopped while waiting for the schema registry");
    }
}
