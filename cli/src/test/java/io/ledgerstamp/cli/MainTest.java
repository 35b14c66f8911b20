package io.ledgerstamp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MainTest {
    static List<String> commands() {
        return Commands.all().stream().map(Commands::nameOf).toList();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyCommandIsListedAndHasHelpWithAnExample(String command) {
        Cli.Result help = Cli.run(command, "--help");

        assertThat(help.status()).isZero();
        assertThat(help.out()).containsPattern("(?s)Examples:\n.*ledgerstamp " + command);
        assertThat(Cli.run("--help").out()).contains("\n  " + command + " ");
    }

    @Test
    void printsTheVersion() {
        assertThat(Cli.run("--version").out()).matches("ledgerstamp \\d+\\.\\d+\\.\\d+\\S*\n");
    }

    @Test
    void completesEveryCommand() {
        assertThat(Cli.run("completion").out()).contains(commands()).contains("--until-end");
    }

    @Test
    void showsTheHelpAsAnErrorWithoutACommand() {
        Cli.Result result = Cli.run();

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("Commands:");
    }

    @Test
    void suggestsTheCommandThatWasMeant() {
        Cli.Result result = Cli.run("tails");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains("No such command: 'tails'", "Did you mean tail?");
    }

    @Test
    void namesAMisspeltSettingInOneLine() {
        Cli.Result result = Cli.run("tail", "--set", "log.levle=info", "stamps");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains("log.levle", "log.level");
    }

    @Test
    void showsAStackTraceOnlyWhenAsked() {
        assertThat(Cli.run("tail", "--verbose", "--set", "log.levle=info", "stamps")
                        .err())
                .contains("at io.ledgerstamp.");
    }

    @Test
    void escapesControlCharactersInWhatItRepeats() {
        assertThat(Cli.run("x\033[2J\ny").err()).hasLineCount(1).contains("x\\u001B[2J\\ny");
    }
}
