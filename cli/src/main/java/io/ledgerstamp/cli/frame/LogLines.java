package io.ledgerstamp.cli.frame;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The two forms of a log event. In neither can a message pass for a line of its own. */
final class LogLines {
    private static final int MAX_CAUSES = 5;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private LogLines() {}

    static String text(ILoggingEvent event, boolean withStackTrace) {
        String logger = event.getLoggerName();
        StringBuilder line = new StringBuilder(String.format(
                "%s %-5s %s: %s",
                TIME.format(event.getInstant()),
                event.getLevel(),
                logger.substring(logger.lastIndexOf('.') + 1),
                event.getFormattedMessage()));
        IThrowableProxy cause = event.getThrowableProxy();
        for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
            line.append(" <- ").append(cause.getClassName()).append(": ").append(cause.getMessage());
        }
        StringBuilder lines = new StringBuilder(Text.printable(line.toString())).append('\n');
        if (withStackTrace && event.getThrowableProxy() != null) {
            ThrowableProxyUtil.asString(event.getThrowableProxy())
                    .lines()
                    .forEach(frame -> lines.append("    ")
                            .append(Text.printable(frame.strip()))
                            .append('\n'));
        }
        return lines.toString();
    }

    static String json(ILoggingEvent event) {
        ObjectNode object = JsonNodeFactory.instance
                .objectNode()
                .put("time", TIME.format(event.getInstant()))
                .put("level", event.getLevel().toString())
                .put("logger", event.getLoggerName())
                .put("thread", event.getThreadName())
                .put("message", event.getFormattedMessage());
        if (event.getThrowableProxy() != null) {
            object.put("exception", ThrowableProxyUtil.asString(event.getThrowableProxy()));
        }
        return Text.printable(object.toString()) + "\n";
    }
}
