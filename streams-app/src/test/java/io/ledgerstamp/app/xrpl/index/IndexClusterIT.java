package io.ledgerstamp.app.xrpl.index;

import static io.ledgerstamp.app.xrpl.index.Changes.OFFER;
import static io.ledgerstamp.app.xrpl.index.Changes.highest;
import static io.ledgerstamp.app.xrpl.index.Changes.keylet;
import static io.ledgerstamp.app.xrpl.index.Changes.lowest;
import static io.ledgerstamp.app.xrpl.index.TwoInstances.await;
import static io.ledgerstamp.app.xrpl.index.TwoInstances.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.http.ApiClient;
import io.ledgerstamp.app.http.TestTlsFiles;
import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.ledger.AffectedKeylet.Action;
import io.ledgerstamp.ledger.Keylet;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The life of one deployment, with a token and TLS. The tests are its stages, so they run in order. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class IndexClusterIT {
    private static final Random RANDOM = new Random(4);
    private static final List<Keylet> OBJECTS = Changes.objects(RANDOM, 120);
    private static final List<LedgerChanges> TRANSACTIONS = Changes.history(RANDOM, OBJECTS, 500);
    private static final String EVERYTHING = "/v1/keylets" + range(lowest(0), highest(0)) + "&limit=1000";

    private static TwoInstances deployment;

    @BeforeAll
    static void startTheFirstInstance(@TempDir Path folder) throws Exception {
        Map<String, String> settings = TestTlsFiles.write(folder, "EC");
        settings.put("http.token", "a-token-for-tests");
        deployment = new TwoInstances(folder, settings);
        deployment.first.streams.start();
    }

    @AfterAll
    static void stop() {
        deployment.close();
    }

    @Test
    @Order(1)
    void showsAChangeOnlyOnceItIsCommitted() {
        Instance instance = deployment.first;
        Keylet offer = keylet(OFFER, "1234");
        String lookup = "/v1/keylets/first" + range(lowest(OFFER), offer);
        deployment.awaitIndexed();

        instance.commits.apply();
        deployment.send(List.of(Changes.transaction(1L, 0, Action.CREATED, offer)));
        await().until(instance.commits::isHolding);
        byte[] uncommitted = instance.streams
                .store(StoreQueryParameters.fromNameAndType(
                        IndexProcessor.STORE, QueryableStoreTypes.<Bytes, byte[]>keyValueStore()))
                .get(IndexKeySpace.LIVE.key(offer.bytes()));
        ApiClient.Reply beforeCommit = instance.api.get(lookup);
        instance.commits.release();

        assertThat(uncommitted).isNotNull();
        assertThat(beforeCommit.status()).isEqualTo(404);
        assertThat(beforeCommit.json().get("hook_error").asText()).isEqualTo("DOESNT_EXIST");
        await().until(() -> instance.api.get(lookup).status() == 200);
        deployment.send(List.of(Changes.transaction(2L, 0, Action.DELETED, offer)));
    }

    @Test
    @Order(2)
    void answers503AndNeverAPartWhileASecondInstanceJoins() {
        deployment.send(Changes.shuffledAndPartlyRepeated(RANDOM, TRANSACTIONS));
        deployment.awaitIndexed();
        ApiClient.Reply whole = deployment.first.api.get(EVERYTHING);
        Runnable wholeOrNothing = () -> deployment.apis().forEach(api -> {
            ApiClient.Reply reply = api.get(EVERYTHING);
            assertThat(reply.status() == 503 || reply.json().equals(whole.json()))
                    .isTrue();
        });

        deployment.second.restoring.apply();
        deployment.second.streams.start();
        await().until(() -> {
            wholeOrNothing.run();
            return deployment.second.restoring.isHolding();
        });
        for (ApiClient api : deployment.apis()) {
            assertThat(api.get(EVERYTHING).status()).isEqualTo(503);
            assertThat(TwoInstances.indexStatus(api).has("unavailable")).isTrue();
        }

        deployment.second.restoring.release();
        await().until(() -> {
            wholeOrNothing.run();
            return deployment.second.isRunningWithIndexPartitions();
        });
    }

    @Test
    @Order(3)
    void eitherInstanceAnswersAsTheModelDoes() {
        deployment.awaitSharedByBoth();
        IndexModel model = new IndexModel(TRANSACTIONS);

        for (ApiClient api : deployment.apis()) {
            assertThat(api.json("/v1/status").get("instances")).hasSize(2);
            TwoInstances.assertAnswersMatch(api, model, 0, OBJECTS.subList(0, 8));
            TwoInstances.assertAnswersMatch(api, model, OFFER, OBJECTS.subList(8, 16));
            assertThat(api.get("/v1/keylets/" + keylet(OFFER, "99") + "/history")
                            .status())
                    .isEqualTo(404);
        }
    }

    @Test
    @Order(4)
    void refusesToStartWithAnotherPartitionCount() {
        String applicationId = TopicNames.of(deployment.settings).prefix();
        Settings changed = deployment.settings.withDefaults(Map.of("index.partitions", "8"));

        try (Topics topics = new Topics(deployment.settings)) {
            IndexTopology.checkPartitions(topics.admin(), applicationId, deployment.settings);
            assertThatThrownBy(() -> IndexTopology.checkPartitions(topics.admin(), applicationId, changed))
                    .isInstanceOf(SettingException.class)
                    .hasMessageContaining("index.partitions: is 8, but the index was built with 4");
        }
    }

    @Test
    @Order(5)
    void answers503AndNamesAnOwnerThatCannotBeReached() {
        String address = deployment.second.server.advertisedAddress();
        deployment.second.server.close();

        ApiClient.Reply reply = deployment.first.api.get(EVERYTHING);
        assertThat(reply.status()).isEqualTo(503);
        assertThat(reply.json().get("detail").asText()).contains(address);
    }
}
