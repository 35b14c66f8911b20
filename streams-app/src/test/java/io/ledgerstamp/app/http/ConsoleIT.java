package io.ledgerstamp.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ledgerstamp.app.TestDeployment;
import io.ledgerstamp.app.xrpl.ingest.Ingest;
import io.ledgerstamp.app.xrpl.ingest.IngestPlan;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.sandbox.node.SandboxNode;
import io.ledgerstamp.sandbox.node.SandboxValidator;
import io.ledgerstamp.sandbox.node.ServedLedger;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import io.ledgerstamp.sandbox.traffic.Traffic;
import io.ledgerstamp.testing.OpensslAuthority;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Drives the console in Chromium, against the application on a real broker. */
@Tag("slow")
class ConsoleIT {
    private static final String TOKEN = "a-token-for-the-console-test";
    private static final String MARKUP = "<img src=x onerror=alert(1)><u>underlined";
    private static final String RIGHT_TO_LEFT_OVERRIDE = Character.toString(0x202E);

    @TempDir
    static Path folder;

    private static Browser browser;
    private static TestDeployment deployment;
    private static OpensslAuthority authority;
    private static URI console;
    private static ApiClient api;
    private static GeneratedTransaction stamped;
    private static GeneratedTransaction marked;
    private static GeneratedTransaction forged;

    @BeforeAll
    static void start() throws Exception {
        browser = new Browser(folder);
        deployment = new TestDeployment(folder.resolve("gateway"));
        deployment.values.put("http.token", TOKEN);
        authority = new OpensslAuthority(folder.resolve("authority"));
        deployment.values.putAll(Map.of(
                "anchors",
                "ksi,rfc3161",
                "anchors.interval",
                "500ms",
                "rfc3161.urls",
                authority.url(),
                "rfc3161.trust.file",
                authority.root().toString()));
        SandboxValidator publisher = new SandboxValidator(0, 1);
        Path list = Files.writeString(
                folder.resolve("list.json"),
                publisher.publish(1, SandboxValidator.numbered(5)).toString());
        deployment.values.putAll(Map.of(
                "ingest.validator.lists",
                list.toUri().toString(),
                "ingest.validator.keys",
                publisher.masterKey().toString()));
        console = deployment.start().uri();
        api = new ApiClient(console, deployment.settings());

        Traffic traffic =
                Traffic.builder(Network.XRPL).accounts(20).forgedShare(0.05).build();
        List<GeneratedTransaction> sent = traffic.take(200);
        stamped = sent.stream().filter(it -> !it.forged()).findFirst().orElseThrow();
        forged = sent.stream().filter(GeneratedTransaction::forged).findFirst().orElseThrow();
        marked = Traffic.builder(Network.XRPL)
                .seed(2)
                .memo("memo " + MARKUP + RIGHT_TO_LEFT_OVERRIDE)
                .build()
                .next();
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        records.add(record(0, "unreadable", MARKUP));
        records.get(0).headers().add("ledgerstamp.origin", (MARKUP + ".json:1").getBytes(UTF_8));
        sent.forEach(each -> records.add(
                record(0, "traffic", each.toJsonLine().replace("}", ",\"close_time\":\"" + each.closeTime() + "\"}"))));
        records.add(record(0, "key " + MARKUP, marked.toJsonLine()));
        deployment.send(records);
        await().atMost(TestDeployment.PATIENCE)
                .until(() -> signatureOf(marked).status() == 200
                        && api.json("/v1/status").at("/index/changes").asInt() > 200);
        signIn(console.toString());
    }

    @AfterEach
    void theBrowserHasNoComplaintAndMadeNoMarkup() {
        assertThat(browser.complaints()).isEmpty();
        assertThat(browser.all("main img, main u")).isEmpty();
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
        if (deployment != null) {
            deployment.close();
        }
        if (authority != null) {
            authority.close();
        }
    }

    @Test
    void theOverviewShowsWhatHappenedBeforeItWasOpened() throws Exception {
        browser.open(console + "/");

        browser.awaitText(
                "Sandbox", "BAD_SIGNATURE", "UNREADABLE", "Aggregator", console.getAuthority(), authority.url());
        assertThat(browser.find(".plot .area").getDomAttribute("d")).doesNotContain("NaN");
        browser.assertFitsWideAndNarrow("overview");
        browser.find(".plot").sendKeys(Keys.HOME);
        assertThat(browser.find(".plot").getDomAttribute("aria-valuenow")).isEqualTo("0");
    }

    @Test
    void clicksAloneLeadFromTheFrontPageToAVerifiedTransaction() throws Exception {
        browser.open(console + "/");
        browser.click(deployment.topics.raw());
        browser.awaitText("The chain of partition 0", "starts the chain");
        browser.assertFitsWideAndNarrow("topic");
        browser.click("Batch 0");
        browser.awaitText("UNREADABLE");
        browser.assertFitsWideAndNarrow("batch");
        if (!browser.text().contains("Accepted")) {
            browser.click("Later");
        }
        browser.find("tr:has(.badge.good) a").click();

        browser.awaitText("Stamped at", "Verified just now", "Valid signature");
    }

    @Test
    void rejectionsAreListedByReasonAndLeadToTheirRecords() throws Exception {
        browser.open(console + "/");
        browser.click("Rejections");
        browser.awaitText("BAD_SIGNATURE");
        browser.assertFitsWideAndNarrow("rejections");
        browser.click("UNREADABLE 1");
        browser.awaitText("1 rejection");
        browser.click(deployment.topics.raw() + "-0-0");

        browser.awaitText("Rejected", MARKUP + ".json:1");
    }

    @Test
    void aCtidLeadsToItsTransaction() throws Exception {
        String place = "/v1/records/" + deployment.topics.raw() + "/0/"
                + api.json("/v1/transactions/" + stamped.hash()).at("/source/offset");
        browser.open(console + "/#/verify");

        browser.search(api.json(place + "/transaction").at("/transaction/ctid").asText());

        browser.awaitText("Stamped at", stamped.hash().toString());
    }

    @Test
    void aSearchLeadsToAProofWhoseDownloadsVerifyUntilAByteIsChanged() throws Exception {
        browser.open(console + "/#/verify");
        browser.search(" 0x" + stamped.hash().toString().toLowerCase(Locale.ROOT));

        browser.awaitText("Stamped at", "Verified just now", "Valid signature", "It rests on the calendar key");
        assertThat(browser.address()).endsWith("#/transactions/" + stamped.hash());
        assertThat(browser.all(".proof h3"))
                .extracting(stage -> stage.getText().replaceFirst("\\s*\\d+ links?", ""))
                .containsExactly("Document", "Batch", "Gateway", "Calendar", "Trust anchor");
        browser.assertFitsWideAndNarrow("transaction");

        browser.click("Download .ksig");
        Path signature = browser.awaitDownload(stamped.hash() + ".ksig");
        browser.click("Download .bin");
        Path document = browser.awaitDownload(stamped.hash() + ".bin");
        assertThat(signature).hasBinaryContent(signatureOf(stamped).response().body());
        assertThat(document).hasBinaryContent(stamped.blob());

        browser.click("Verify");
        browser.awaitText("Drop or choose");
        browser.assertFitsWideAndNarrow("verify-empty");
        choose("signature", signature);
        browser.awaitText("no document was checked");
        choose("document", document);
        browser.awaitText("This document existed", "The signed hash is the document's", "Hashed in this browser");
        browser.assertFitsWideAndNarrow("verify-good");

        choose("document", Files.write(document, withAByteChanged(stamped.blob(), 20)));
        browser.awaitText("Verification failed", "GEN-01", "Does not hold");
        assertThat(browser.all(".verdict.good, .proof .good")).isEmpty();
        browser.assertFitsWideAndNarrow("verify-tampered");
    }

    @Test
    void aRecordShowsItsRoundAndItsEvidenceRecordVerifiesUntilAByteIsChanged() throws Exception {
        browser.open(console + "/#/transactions/" + stamped.hash());
        browser.awaitText("Time-stamp", "CN=signer-30", "Download .ksig");
        browser.click("Download .ers");
        Path evidence = browser.awaitDownload(stamped.hash() + ".ers");
        assertThat(evidence)
                .hasBinaryContent(api.get("/v1/transactions/" + stamped.hash() + "/evidence-record")
                        .response()
                        .body());

        browser.click("Verify");
        browser.awaitText("Drop or choose");
        choose("signature", evidence);
        browser.awaitText("no document was checked");
        choose("document", Files.write(folder.resolve("stamped.bin"), stamped.blob()));
        browser.awaitText("This document existed", "Hashed in this browser", "CN=signer-30", "revoked");
        browser.assertFitsWideAndNarrow("verify-time-stamp");
        choose("document", Files.write(folder.resolve("changed.bin"), withAByteChanged(stamped.blob(), 20)));
        browser.awaitText("Verification failed", "not the one that was stamped");
    }

    @Test
    void aTransactionFromIngestShowsThatTheLedgerAcceptedIt() throws Exception {
        List<GeneratedTransaction> held =
                Traffic.builder(Network.XRPL).seed(4).build().take(3);
        List<ServedLedger> ledgers = ServedLedger.holding(held);
        long index = ledgers.get(1).index();
        try (SandboxNode node = new SandboxNode(ledgers.subList(0, 1))) {
            node.subscribed().thenRunAsync(() -> node.validate(ledgers.get(1), SandboxValidator.numbered(5)));
            new Ingest(
                            deployment.settings(),
                            new IngestPlan(List.of(URI.create(node.url("ws"))), index, index, false, false),
                            () -> false,
                            status -> {})
                    .run();
        }
        String path = "/v1/transactions/" + held.get(0).hash();
        await().atMost(TestDeployment.PATIENCE)
                .until(() -> api.get(path + "/signature").status() == 200);

        browser.open(console + "/#/transactions/" + held.get(0).hash());
        browser.awaitText("Accepted by the ledger", "tesSUCCESS", "5 of 5 validators", "Download xPOP");
        browser.assertFitsWideAndNarrow("accepted");
        browser.click("Download xPOP");
        Path xpop = browser.awaitDownload(held.get(0).hash() + ".xpop.json");
        assertThat(xpop).hasBinaryContent(api.get(path + "/xpop").response().body());
        browser.click("Verify");
        browser.awaitText("Drop or choose");
        choose("signature", xpop);
        browser.awaitText("holds this transaction", held.get(0).hash().toString());

        browser.open(console + "/#/transactions/" + stamped.hash());
        browser.awaitText("No proof of acceptance is recorded");
    }

    @Test
    void aTamperedSignatureFailsAgainstTheRightHash() throws Exception {
        byte[] signature = signatureOf(stamped).response().body();
        browser.open(console + "/#/verify");
        browser.click("Enter the document’s hash instead");
        String digest = Hex.of(HashAlgorithm.SHA_256.hash(stamped.blob()).digest());
        browser.find("#hash").sendKeys(digest + "  a.bin", Keys.ENTER);

        choose("signature", Files.write(folder.resolve("whole.ksig"), signature));
        browser.awaitText("This document existed");
        // This byte is in the first sibling hash.
        choose("signature", Files.write(folder.resolve("tampered.ksig"), withAByteChanged(signature, 80)));
        browser.awaitText("Verification failed", "INT-01");
        choose("signature", Files.writeString(folder.resolve("text.ksig"), MARKUP));
        browser.awaitText("Not a signature or a time-stamp");
    }

    @Test
    void droppedFilesVerifyOnPlainHttpWhereTheBrowserCannotHash() throws Exception {
        signIn("http://" + Browser.PLAIN_HOST + ":" + console.getPort());
        browser.click("Verify");
        browser.awaitText("Without HTTPS");

        browser.run(
                """
                const file = (hex, name) => new File([Uint8Array.from(hex.match(/../g), (b) => parseInt(b, 16))], name);
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(file(arguments[0], 'a.bin'));
                dataTransfer.items.add(file(arguments[1], 'a.ksig'));
                document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
                """,
                Hex.of(stamped.blob()),
                Hex.of(signatureOf(stamped).response().body()));

        browser.awaitText("This document existed", "Hashed by the instance");
    }

    @Test
    void markupInAMemoAKeyAFileNameOrASearchStaysText() throws Exception {
        browser.open(console + "/#/transactions/" + marked.hash());
        browser.awaitText("memo " + MARKUP + "\\u202e", "key " + MARKUP);
        theBrowserHasNoComplaintAndMadeNoMarkup();

        browser.search(deployment.topics.raw() + "-0-0");
        browser.awaitText("UNREADABLE", MARKUP + ".json:1");
        theBrowserHasNoComplaintAndMadeNoMarkup();

        browser.search(MARKUP);
        browser.awaitText("Nothing to look up", MARKUP);
        browser.assertFitsWideAndNarrow("search");
        theBrowserHasNoComplaintAndMadeNoMarkup();

        browser.click("Verify");
        choose("document", Files.write(folder.resolve(MARKUP + ".bin"), marked.blob()));
        browser.awaitText(MARKUP + ".bin");
    }

    @Test
    void thePolicyStopsAScriptFromMakingMarkup() {
        browser.open(console + "/#/verify");

        assertThat(browser.run("try { document.body.innerHTML = '<u>'; } catch (e) { return e.name; }"))
                .isEqualTo("TypeError");
        assertThat(browser.complaints()).allMatch(line -> line.contains("TrustedHTML"));
    }

    @Test
    void aForgedTransactionIsShownAsRejectedWithNothingToDownload() throws Exception {
        browser.open(console + "/#/transactions/" + forged.hash());

        browser.awaitText("Rejected", "BAD_SIGNATURE", "Record key");
        assertThat(browser.text()).doesNotContain("Download", "Proof");
        browser.assertFitsWideAndNarrow("rejected");
    }

    @Test
    void aPendingTransactionTurnsIntoAStampWithoutAReload() throws Exception {
        GeneratedTransaction late =
                Traffic.builder(Network.XRPL).seed(3).build().next();
        deployment.gateway.hold();
        authority.answerWith((exchange, request) -> OpensslAuthority.send(exchange, 503, "text/plain", new byte[0]));
        try {
            deployment.send(List.of(record(1, "late", late.toJsonLine())));
            await().atMost(TestDeployment.PATIENCE)
                    .until(() -> api.get("/v1/transactions/" + late.hash()).status() == 200);
            browser.open(console + "/#/transactions/" + late.hash());
            browser.awaitText("waiting for its stamp");
        } finally {
            authority.answerWith(null);
            deployment.gateway.release();
        }
        browser.awaitText("Stamped at", "Verified just now");
    }

    @Test
    void keyletsAreBrowsedByTypeAndRangeAndLeadToTheirTransactions() throws Exception {
        browser.open(console + "/#/keylets");
        browser.awaitText("25 objects so far");
        browser.assertFitsWideAndNarrow("keylets");
        browser.click("Show more");
        await().until(() -> browser.all("tbody tr").size() > 25);

        String key = api.json("/v1/accounts/" + sender()).get("keylet").asText().substring(4);
        browser.find("select").sendKeys("AccountRoot");
        browser.find("[name=from]").sendKeys(key);
        browser.find("[name=to]").sendKeys(key.substring(0, 8), Keys.ENTER);
        browser.awaitText("1 object");
        assertThat(browser.address()).contains("type=0061&from=" + key);
        browser.click(key);
        browser.click(stamped.hash().toString());
        browser.awaitText("Stamped at");

        browser.open(console + "/#/keylets?type=0061&from=FFFFFFFF");
        browser.awaitText("No objects here");
    }

    @Test
    void anAddressLeadsToItsHistoryAndBackLeavesIt() throws Exception {
        browser.open(console + "/#/verify");
        browser.search(sender());

        browser.awaitText("Account", "Payment", "XRP", "UTC");
        assertThat(browser.all("a[href$='" + stamped.hash() + "']")).hasSize(1);
        browser.assertFitsWideAndNarrow("account");
        browser.back();
        browser.awaitText("Drop or choose");
    }

    @Test
    void whatIsUnknownOrMistypedIsExplained() throws Exception {
        browser.open(console + "/#/nowhere");
        browser.awaitText("No such page");
        browser.search("AB".repeat(32));
        browser.awaitText("No such transaction is known");
        browser.search(sender().substring(0, 30));
        browser.awaitText("wrong checksum");
        assertThat(browser.find("#query").getDomProperty("value")).isEqualTo(sender().substring(0, 30));
        browser.assertFitsWideAndNarrow("error");

        assertThat(browser.complaints()).allMatch(line -> line.matches(".* status of 40[04] .*"));
    }

    /** Browsers log every refused request, so those are the only complaints allowed. */
    private static void signIn(String origin) throws Exception {
        browser.open(origin + "/");
        browser.find("#token").sendKeys("not-the-token", Keys.ENTER);
        browser.awaitText("That token was refused");
        browser.assertFitsWideAndNarrow("token");
        browser.press(TOKEN, Keys.ENTER);
        browser.awaitText("Throughput");
        assertThat(browser.complaints()).isNotEmpty().allMatch(line -> line.contains("status of 401"));
    }

    private static void choose(String input, Path file) {
        browser.find("#" + input).sendKeys(file.toString());
    }

    private static String sender() throws Exception {
        return Transaction.parse(Definitions.of(Network.XRPL), stamped.blob())
                .account()
                .address();
    }

    private static ApiClient.Reply signatureOf(GeneratedTransaction transaction) {
        return api.get("/v1/transactions/" + transaction.hash() + "/signature");
    }

    private static byte[] withAByteChanged(byte[] bytes, int at) {
        byte[] changed = bytes.clone();
        changed[at] ^= 1;
        return changed;
    }

    private static ProducerRecord<byte[], byte[]> record(int partition, String key, String value) {
        return new ProducerRecord<>(deployment.topics.raw(), partition, key.getBytes(UTF_8), value.getBytes(UTF_8));
    }
}
