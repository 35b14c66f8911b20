package io.ledgerstamp.cli.frame;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.app.config.UnreachableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsoleTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @Test
    void jsonKeepsItsMeaningAndHoldsNothingThatATerminalWouldObey() throws IOException {
        String text = "é\n\033[2J" + (char) 0x9B + (char) 0x202E;

        console(out, false).json(Map.of("memo", text));

        assertThat(out.toString(UTF_8)).matches("[ -~é]+\n");
        assertThat(new ObjectMapper().readTree(out.toByteArray()).path("memo").asText())
                .isEqualTo(text);
    }

    @Test
    void drawsProgressOnATerminalAndErasesItAtTheEnd() {
        try (Progress hidden = console(out, false).progress("Hidden", 4);
                Progress shown = console(out, true).progress("Sending", 4000)) {
            hidden.add(1);
            shown.add(1000);

            await().until(() -> err.toString(UTF_8).contains("Sending [####------------] 1,000/4,000"));
            assertThat(shown.line(30)).endsWith("33/s, 1:30 left");
        }
        assertThat(err.toString(UTF_8)).endsWith("\r\033[K").doesNotContain("Hidden");
        assertThat(out.size()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"Broken pipe, 141, 0", "No space left on device, 3, 1"})
    void outputThatCannotBeWrittenIsNeverASuccess(String error, int status, int lines) {
        Console console = console(
                new OutputStream() {
                    @Override
                    public void write(int value) throws IOException {
                        throw new IOException(error);
                    }
                },
                false);

        assertThat(Failures.report(catchThrowable(() -> console.result("x")), console, false))
                .isEqualTo(status);
        assertThat(err.toString(UTF_8).lines()).hasSize(lines);
    }

    @Test
    void eachFailureGivesOneLineAndNoneLooksLikeAFailedCheck() {
        Console console = console(out, false);

        assertThat(Failures.report(new UncheckedIOException(new NoSuchFileException("a")), console, false))
                .isEqualTo(2);
        assertThat(Failures.report(new CompletionException(new UnreachableException("b")), console, false))
                .isEqualTo(3);
        assertThat(Failures.report(new StackOverflowError(), console, false)).isEqualTo(3);
        assertThat(err.toString(UTF_8).lines())
                .containsExactly(
                        "ledgerstamp: a: no such file or folder",
                        "ledgerstamp: b",
                        "ledgerstamp: unexpected java.lang.StackOverflowError (--verbose shows where)");
    }

    private Console console(OutputStream output, boolean terminal) {
        return new Console(InputStream.nullInputStream(), output, err, Map.of(), terminal, CompletableFuture::new);
    }
}
