package io.ledgerstamp.ksi.service;

import io.ledgerstamp.ksi.internal.pdu.ServiceKind;
import io.ledgerstamp.ksi.internal.pdu.Status;
import io.ledgerstamp.ksi.service.ServiceException.Reason;

/** Turns a gateway's status into an error that tells the caller what to do. */
final class Statuses {
    private static final int MAX_MESSAGE_LENGTH = 200;

    private Statuses() {}

    static Reason reason(ServiceKind service, int status) {
        if (status == Status.AUTHENTICATION_FAILED) {
            return Reason.CREDENTIALS;
        }
        if (status == Status.MALFORMED_REQUEST || status == Status.BAD_PAYLOAD) {
            return Reason.BAD_REQUEST;
        }
        return service == ServiceKind.AGGREGATOR ? aggregatorReason(status) : extenderReason(status);
    }

    private static Reason aggregatorReason(int status) {
        return switch (status) {
            case Status.LEVEL_TOO_HIGH -> Reason.LEVEL_TOO_HIGH;
            case Status.ROUND_TOO_LARGE, Status.TOO_MANY_REQUESTS -> Reason.THROTTLED;
            case Status.HASH_TOO_LONG -> Reason.BAD_REQUEST;
            default -> Reason.GATEWAY_ERROR;
        };
    }

    private static Reason extenderReason(int status) {
        return switch (status) {
            case Status.TIME_RUNS_BACKWARDS, Status.TIME_TOO_OLD -> Reason.BAD_REQUEST;
            case Status.TIME_TOO_NEW, Status.TIME_IN_FUTURE -> Reason.NOT_YET;
            default -> Reason.GATEWAY_ERROR;
        };
    }

    /** The gateway's message is a stranger's text on its way into logs, so it is kept to one short line. */
    static ServiceException error(Endpoint endpoint, Reason reason, int status, String message) {
        String line = message.substring(0, Math.min(message.length(), MAX_MESSAGE_LENGTH))
                .replaceAll("[\\p{C}\\v]", " ")
                .strip();
        String what = String.format("status %04X", status) + (line.isEmpty() ? "" : " (" + line + ")");
        return new ServiceException(
                reason, endpoint, status, reason == Reason.CREDENTIALS ? "login refused, " + what : what, null);
    }
}
