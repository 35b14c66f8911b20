package io.ledgerstamp.cli;

import io.ledgerstamp.app.audit.StampedTopics;
import io.ledgerstamp.app.config.IngestSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.ValidatorSettings;
import io.ledgerstamp.app.xrpl.ingest.Ingest;
import io.ledgerstamp.app.xrpl.ingest.IngestPlan;
import io.ledgerstamp.app.xrpl.ingest.Sender;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.folder.EvidenceNames;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.ledger.proof.NodeKey;
import io.ledgerstamp.sandbox.node.SandboxNode;
import io.ledgerstamp.sandbox.node.SandboxValidator;
import io.ledgerstamp.sandbox.node.ServedLedger;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import io.ledgerstamp.sandbox.traffic.Traffic;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A sandbox node whose validators sign the ledgers of the demo's generated traffic, for ingest to follow. */
final class DemoNetwork implements AutoCloseable {
    static final int VALIDATORS = 5;

    private static final int TRANSACTIONS = 1_000;

    private final SandboxValidator publisher = new SandboxValidator(0, 1);
    private final List<SandboxValidator> validators = SandboxValidator.numbered(VALIDATORS);
    private final List<GeneratedTransaction> traffic;
    private final List<ServedLedger> ledgers;
    private final SandboxNode node;

    DemoNetwork(Settings settings) {
        traffic = Traffic.builder(settings.get(LedgerSettings.NETWORK))
                .accounts(200)
                .multiSignedShare(0.05)
                .forgedShare(0.01)
                .build()
                .take(TRANSACTIONS);
        ledgers = ServedLedger.holding(traffic);
        node = new SandboxNode(ledgers.subList(0, 1))
                .onNetwork(LedgerSettings.networkId(settings))
                .publishing(publisher.publish(1, validators));
    }

    Map<String, String> settings() {
        return Map.of(
                IngestSettings.NODES.name(),
                node.url("ws"),
                ValidatorSettings.LISTS.name(),
                node.listUrl(),
                ValidatorSettings.KEYS.name(),
                publisher.masterKey().toString());
    }

    int ledgers() {
        return ledgers.size() - 1;
    }

    long firstLedger() {
        return ledgers.get(1).index();
    }

    /** Nodes give validations only as they come, so the ledgers close once somebody listens. */
    @SuppressWarnings("FutureReturnValueIgnored") // Should the validators fail, ingest runs out of patience.
    void closeLedgersOnceFollowed() {
        node.subscribed()
                .thenRunAsync(() -> ledgers.stream().skip(1).forEach(ledger -> node.validate(ledger, validators)));
    }

    /** Ingests every ledger, and sends the forged transactions, which no ledger holds. Returns how many records that makes. */
    long feed(Settings settings) throws IOException {
        closeLedgersOnceFollowed();
        new Ingest(
                        settings,
                        new IngestPlan(
                                List.of(URI.create(node.url("ws"))),
                                firstLedger(),
                                firstLedger() + ledgers() - 1,
                                false,
                                false),
                        () -> false,
                        status -> {})
                .run();
        try (Sender sender = new Sender(settings)) {
            traffic.stream()
                    .filter(GeneratedTransaction::forged)
                    .forEach(made -> sender.send(
                            new Reading.Found(made.blob(), made.metadata(), made.ledgerIndex(), made.closeTime())));
            sender.flush();
        }
        return traffic.size();
    }

    /** Returns how many. They get a folder of their own, so that the stamps still verify without a validator key. */
    long writeXpops(Settings settings, Path folder) throws IOException {
        Map<String, String> xpops = new HashMap<>();
        try (StampedTopics topics = new StampedTopics(settings)) {
            topics.reader()
                    .forEach(
                            topics.reader()
                                    .snapshot(TopicNames.of(settings).raw())
                                    .orElseThrow(),
                            ProgressListener.NONE,
                            (place, record) -> topics.proofs()
                                    .of(record)
                                    .ifPresent(proof -> xpops.put(
                                            proof.verdict().transactionHash() + EvidenceNames.XPOP,
                                            proof.xpop().orElseThrow())));
        }
        for (Map.Entry<String, String> xpop : xpops.entrySet()) {
            Files.writeString(Files.createDirectories(folder).resolve(xpop.getKey()), xpop.getValue());
        }
        return xpops.size();
    }

    NodeKey publisherKey() {
        return publisher.masterKey();
    }

    @Override
    public void close() {
        node.close();
    }
}
