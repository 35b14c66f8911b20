package io.ledgerstamp.ksi;

import static io.ledgerstamp.ksi.TestPublisher.AUTHORITY;
import static io.ledgerstamp.ksi.TestPublisher.PUBLISHER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublicationsFileSourceTest {
    private static final Duration MAX_AGE = Duration.ofHours(1);

    private final AtomicInteger downloads = new AtomicInteger();
    private volatile Instant now = Instant.EPOCH;
    private volatile int status = 200;
    private volatile CompletableFuture<byte[]> body = CompletableFuture.completedFuture(PUBLISHER.file(100));
    private HttpServer server;
    private PublicationsFileSource source;

    @BeforeEach
    void serve() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                downloads.incrementAndGet();
                byte[] bytes = body.join();
                exchange.sendResponseHeaders(status, bytes.length);
                exchange.getResponseBody().write(bytes);
            }
        });
        server.start();
        InstantSource time = () -> now;
        source = new PublicationsFileSource(
                URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/p.bin?token=secret"),
                PUBLISHER.pinned(),
                MAX_AGE,
                time.withZone(ZoneOffset.UTC));
    }

    @AfterEach
    void stop() {
        body.complete(new byte[1]);
        server.stop(0);
    }

    @Test
    void currentNeverWaitsAndCallersShareOneDownload() {
        body = new CompletableFuture<>();

        assertThat(source.current()).isEmpty();
        CompletableFuture<PublicationsFile> waiting = source.get();
        source.refresh().cancel(false);
        assertThat(waiting).isNotDone();

        body.complete(PUBLISHER.file(100));
        PublicationsFile file = waiting.join();
        assertThat(source.current()).contains(file);
        assertThat(downloads).hasValue(1);
    }

    @Test
    void fetchesAgainOnlyOnceTheFileHasAged() {
        source.get().join();
        body = CompletableFuture.completedFuture(PUBLISHER.file(200));

        now = now.plus(MAX_AGE).minusSeconds(1);
        assertThat(created(source.get().join())).isEqualTo(100);

        now = now.plusSeconds(1);
        await().until(() -> created(source.current().orElseThrow()) == 200);
        assertThat(downloads).hasValue(2);
    }

    @Test
    void keepsTheLastGoodFileWhateverComesLater() {
        source.get().join();
        for (byte[] bad : List.of(new byte[] {1}, AUTHORITY.file(200))) {
            body = CompletableFuture.completedFuture(bad);
            assertThatThrownBy(source.refresh()::join).hasCauseInstanceOf(KsiException.class);
            now = now.plus(MAX_AGE);
            assertThat(created(source.get().join())).isEqualTo(100);
            assertThat(source.lastFailure()).isPresent();
        }

        body = CompletableFuture.completedFuture(PUBLISHER.file(99));
        assertThat(created(source.refresh().join())).isEqualTo(100);
        assertThat(source.lastFailure()).isEmpty();
    }

    @Test
    void anOutageIsNamedWithoutSecretsAndRetriedAfterAPause() {
        status = 503;
        assertThatThrownBy(source.get()::join)
                .hasMessageContaining("/p.bin: HTTP status 503")
                .hasMessageNotContaining("secret");

        status = 200;
        assertThat(source.get()).isCompletedExceptionally();
        now = now.plusSeconds(5);
        assertThat(created(source.get().join())).isEqualTo(100);
    }

    @Test
    void readsALocalFileUpToTheSizeLimit(@TempDir Path folder) throws IOException {
        Path path = Files.write(folder.resolve("a file.bin"), PUBLISHER.file(100));
        PublicationsFileSource local = new PublicationsFileSource(path.toUri(), PUBLISHER.pinned(), MAX_AGE);
        assertThat(created(local.get().join())).isEqualTo(100);

        Files.write(path, new byte[PublicationsFile.MAX_LENGTH + 1]);
        assertThatThrownBy(local.refresh()::join).hasMessageContaining("at most 16 MiB");
    }

    private static long created(PublicationsFile file) {
        return file.creationTime().getEpochSecond();
    }
}
