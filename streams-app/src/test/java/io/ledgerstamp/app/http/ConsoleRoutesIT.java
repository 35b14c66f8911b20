package io.ledgerstamp.app.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.app.TestDeployment;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import io.ledgerstamp.sandbox.traffic.Traffic;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConsoleRoutesIT {
    private static final String MEMO = "a private memo";
    private static final String BOUNDARY = "a-boundary-that-no-part-holds";
    private static final String MULTIPART = "multipart/form-data; boundary=" + BOUNDARY;
    private static final List<GeneratedTransaction> SENT =
            Traffic.builder(Network.XRPL).memo(MEMO).build().take(2);
    private static final GeneratedTransaction KEPT = SENT.get(1);

    private static TestDeployment deployment;
    private static ApiClient api;
    private static byte[] signature;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        deployment = new TestDeployment(folder);
        deployment.values.putAll(Map.of("erase.fields", "Memos", "index.enabled", "false", "http.timeout", "30s"));
        api = new ApiClient(deployment.start().uri(), deployment.settings());
        deployment.send(List.of(record(SENT.get(0).toJsonLine()), record(KEPT.toJsonLine()), record("no format")));
        await().atMost(TestDeployment.PATIENCE)
                .until(() -> api.get(place(1) + "/signature").status() == 200
                        && api.get(place(2)).status() == 200);
        signature = api.get(place(1) + "/signature").response().body();
    }

    @AfterAll
    static void stop() {
        deployment.close();
    }

    @Test
    void aTransactionIsShownWithoutItsErasedFieldsOrItsKey() {
        ApiClient.Reply reply = api.get(place(1) + "/transaction");

        assertThat(reply.json().at("/transaction/hash").asText())
                .isEqualTo(KEPT.hash().toString());
        assertThat(reply.json().at("/transaction/erased_fields/0").asText()).isEqualTo("Memos");
        assertThat(reply.text()).doesNotContain(MEMO, Hex.of(MEMO.getBytes(UTF_8)));
    }

    @Test
    void aRefusedRecordGivesItsReason() {
        JsonNode content = api.json(place(2) + "/transaction");

        assertThat(content.get("reason").asText()).isEqualTo("UNREADABLE");
        assertThat(content.get("transaction").isNull()).isTrue();
        assertThat(api.get(place(3) + "/transaction").status()).isEqualTo(404);
    }

    @Test
    void aRecordThatRetentionTookIsGoneButItsStampIsNot() throws Exception {
        deployment
                .admin
                .deleteRecords(Map.of(new TopicPartition(deployment.topics.raw(), 0), RecordsToDelete.beforeOffset(1)))
                .all()
                .get();

        assertThat(api.get(place(0) + "/transaction").status()).isEqualTo(410);
        assertThat(api.get(place(0) + "/signature").status()).isEqualTo(200);
    }

    @Test
    void anAddressGivesTheKeyletThatTheLedgerHasForIt() {
        // The XRP Ledger's genesis account, and the index of its AccountRoot.
        assertThat(api.json("/v1/accounts/rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh")
                        .get("keylet")
                        .asText())
                .isEqualTo("00612B6AC232AA4C4BE41BF49D2459FA4A0347E1B543A4C92FCEE0821C0201E2E9A8");
        assertThat(api.get("/v1/accounts/rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTi").status())
                .isEqualTo(400);
    }

    @Test
    void theProofIsUnbrokenFromTheDocumentToTheCalendar() {
        JsonNode verified =
                verify(Map.of("signature", signature, "document", KEPT.blob())).json();
        List<JsonNode> chains = new ArrayList<>();
        verified.at("/proof/aggregation").forEach(chains::add);
        chains.add(verified.at("/proof/calendar"));

        assertThat(verified.get("result").asText()).isEqualTo("OK");
        assertThat(verified.get("anchor").asText()).contains("publications@sandbox.invalid");
        String running = HashAlgorithm.SHA_256.hash(KEPT.blob()).toHex();
        for (JsonNode chain : chains) {
            assertThat(chain.get("input").asText()).isEqualTo(running);
            running = chain.get("output").asText();
        }
        // The first sibling is the blinding mask, which a local tree puts on the left.
        assertThat(chains.get(0).at("/links/0/side").asText()).isEqualTo("left");
    }

    @Test
    void onlyTheSignedDocumentOrItsHashVerifies() {
        assertThat(outcome(Map.of("signature", signature, "hash", hashOf(KEPT.blob()))))
                .isEqualTo("OK null true");
        assertThat(outcome(Map.of("signature", signature))).isEqualTo("OK null false");
        assertThat(outcome(Map.of("signature", signature, "hash", hashOf(new byte[1]))))
                .isEqualTo("FAIL GEN-01 true");
        assertThat(outcome(Map.of("signature", signature, "document", new byte[0])))
                .isEqualTo("FAIL GEN-01 true");
        assertThat(outcome(Map.of("signature", signature, "document", new byte[8_000_000])))
                .isEqualTo("FAIL GEN-01 true");
        assertThat(outcome(Map.of("signature", KEPT.blob()))).isEqualTo("PARSE null false");
    }

    @Test
    void aSignatureWithAnyByteChangedGetsAnAnswerAndNoError() {
        for (int at = 0; at < signature.length; at += 23) {
            byte[] changed = signature.clone();
            changed[at] ^= (byte) 0x80;

            assertThat(verify(Map.of("signature", changed)).status())
                    .as("byte %d", at)
                    .isEqualTo(200);
        }
    }

    @Test
    void aRequestThatCouldBeMisreadIsRefused() {
        byte[] blob = KEPT.blob();

        assertThat(List.of(
                        verify(Map.of("document", blob)),
                        verify(Map.of("signature", signature, "doc", blob)),
                        verify(Map.of("signature", signature, "publications", blob)),
                        verify(Map.of("signature", signature, "hash", new byte[0])),
                        verify(Map.of("signature", signature, "document", blob, "hash", hashOf(blob))),
                        api.post("/v1/verify", MULTIPART, BodyPublishers.ofString("no parts"))))
                .extracting(ApiClient.Reply::status)
                .containsOnly(400);
        assertThat(api.post("/v1/verify", "text/plain", BodyPublishers.noBody()).status())
                .isEqualTo(415);
    }

    @Test
    void aBodyPastTheLimitIsRefusedEvenIfItsLengthIsNotGiven() {
        byte[] body = multipart(Map.of("signature", signature, "document", new byte[VerifyRoute.MAX_UPLOAD_BYTES]));

        ApiClient.Reply reply =
                api.post("/v1/verify", MULTIPART, BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)));

        assertThat(reply.status()).isEqualTo(413);
        assertThat(reply.json().get("detail").asText()).contains(VerifyRoute.MAX_UPLOAD_BYTES + " bytes");
    }

    @Test
    void thePageComesWithItsPolicy() {
        ApiClient.Reply page = api.send(api.request("/"));

        assertThat(page.header("Content-Type")).startsWith("text/html");
        assertThat(page.header("Content-Security-Policy"))
                .startsWith("default-src 'none'")
                .doesNotContain("unsafe", "*", "http");
        assertThat(api.send(api.request("/console/views/verify.js")).header("Content-Type"))
                .startsWith("text/javascript");
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing.js", "views", "../../http/openapi.json", "..%2F..%2Fhttp%2Fopenapi.json"})
    void noFileButTheConsolesIsServed(String name) {
        assertThat(api.send(api.request("/console/" + name)).status()).isIn(400, 404);
    }

    private static String outcome(Map<String, byte[]> parts) {
        JsonNode json = verify(parts).json();
        return json.get("result").asText() + " " + json.get("code").asText() + " " + json.get("document_checked");
    }

    private static ApiClient.Reply verify(Map<String, byte[]> parts) {
        return api.post("/v1/verify", MULTIPART, BodyPublishers.ofByteArray(multipart(parts)));
    }

    private static byte[] multipart(Map<String, byte[]> parts) {
        StringBuilder body = new StringBuilder();
        parts.forEach((name, content) -> body.append("--" + BOUNDARY + "\r\n")
                .append("Content-Disposition: form-data; name=\"" + name + "\"; filename=\"file\"\r\n\r\n")
                .append(new String(content, ISO_8859_1))
                .append("\r\n"));
        return body.append("--" + BOUNDARY + "--\r\n").toString().getBytes(ISO_8859_1);
    }

    private static byte[] hashOf(byte[] document) {
        return Hex.of(HashAlgorithm.SHA_256.hash(document).digest()).getBytes(UTF_8);
    }

    private static String place(long offset) {
        return "/v1/records/" + deployment.topics.raw() + "/0/" + offset;
    }

    private static ProducerRecord<byte[], byte[]> record(String value) {
        return new ProducerRecord<>(deployment.topics.raw(), 0, MEMO.getBytes(UTF_8), value.getBytes(UTF_8));
    }
}
