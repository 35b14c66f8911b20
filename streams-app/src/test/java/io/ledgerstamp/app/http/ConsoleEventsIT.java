package io.ledgerstamp.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.app.TestDeployment;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Drives the console of a deployment without the ledger. {@code -Dconsole.events=N} tries it with many records. */
@Tag("slow")
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class ConsoleEventsIT {
    private static final int EVENTS = Integer.getInteger("console.events", 120);
    private static final String MARKUP = "<img src=x onerror=alert(1)>";
    private static final Pattern LEDGER_WORDS =
            Pattern.compile("(?i)\\b(ledger|transaction|keylet|xpop|xrp|xahau|account|ctid|reject)(?!stamp)");

    @TempDir
    static Path folder;

    private static Browser browser;
    private static TestDeployment deployment;
    private static URI console;
    private static String shown;
    private static String hidden;
    private static String unused;

    @BeforeAll
    static void start() throws Exception {
        browser = new Browser(folder);
        deployment = new TestDeployment(folder.resolve("gateway"));
        shown = deployment.addEventTopic(1);
        hidden = deployment.addEventTopic(1);
        unused = deployment.addEventTopic(2);
        deployment.values.put("console.values.pattern", shown);
        deployment.send(List.of(new ProducerRecord<>(shown, MARKUP.getBytes(UTF_8))));
        deployment.sendEvents(hidden, 0, 3);
        deployment.start();
        awaitStamp(shown, 0);
        awaitStamp(hidden, 2);
        deployment.stop();

        deployment.sendEvents(hidden, 0, 6);
        deployment
                .admin
                .deleteRecords(Map.of(new TopicPartition(hidden, 0), RecordsToDelete.beforeOffset(8)))
                .all()
                .get();
        deployment.sendEvents(shown, 0, EVENTS);
        console = deployment.start().uri();
        awaitStamp(hidden, 8);
        awaitStamp(shown, EVENTS);
    }

    @AfterEach
    void theBrowserHasNoComplaintAndMadeNoMarkup() {
        assertThat(browser.complaints()).isEmpty();
        assertThat(browser.all("main img")).isEmpty();
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
        if (deployment != null) {
            deployment.close();
        }
    }

    @Test
    void clicksAloneLeadFromTheFrontPageToAVerifiedEvent() throws Exception {
        browser.open(console + "/");
        look("events-overview", "Throughput", "offset " + EVENTS);
        browser.click(shown);
        look("events-topic", "The chain of partition 0", "follows");
        browser.find(".chain tbody a").click();
        look("events-batch", "Manifest", "Kafka timestamp");
        browser.find("tbody a").click();

        look("event", "Stamped at", "Verified just now", "Download .ksig", "Download .bin");
    }

    @Test
    void clicksAloneLeadFromTheFrontPageToAPlantedGap() throws Exception {
        browser.open(console + "/");
        browser.click("Topics");
        look("events-topics", "1 gap");
        browser.find("tr:has(.badge.bad) a").click();
        look("events-topic-with-gap", "Offsets 3 to 7", "starts the chain");
        browser.click("Offsets 3 to 7");

        look("events-gap", "Offsets 3 to 7 were removed before they could be read");
    }

    @Test
    void aValueIsShownAsTextAndOnlyWhereTheSettingAllows() throws Exception {
        browser.open(console + "/#/verify");
        look("events-verify", "Drop or choose");
        browser.search(shown + "-0-0");
        browser.awaitText(MARKUP);

        browser.search(hidden + "-0-8");

        look("event-hidden", "Verified just now", "are not shown");
        assertThat(browser.text()).doesNotContain("event 5", "Download .bin");
        assertThat(deployment.get("/internal/console/events/" + hidden + "/0/8").body())
                .asString()
                .isEqualToIgnoringNewLines("null");
    }

    @Test
    void whatIsEmptyOrAbsentIsExplained() throws Exception {
        browser.open(console + "/#/topics/" + unused);
        look("events-empty-topic", "Partitions", "No ");
        browser.search("AB".repeat(32));
        look("events-search", "Nothing to look up");
        browser.open(console + "/#/keylets");
        look("events-nowhere", "No such page");
    }

    private static void look(String view, String... texts) throws IOException {
        browser.awaitText(texts);
        assertThat(browser.text() + browser.find("#query").getDomAttribute("placeholder"))
                .doesNotContainPattern(LEDGER_WORDS);
        browser.assertFitsWideAndNarrow(view);
    }

    private static void awaitStamp(String topic, long offset) {
        deployment.awaitText("/v1/records/" + topic + "/0/" + offset, "\"stamped\"");
    }
}
