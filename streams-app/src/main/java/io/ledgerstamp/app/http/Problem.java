package io.ledgerstamp.app.http;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.LinkedHashMap;
import java.util.Map;

/** An error response as RFC 9457 has it. A handler throws one to send it. Its detail never quotes the request. */
final class Problem extends RuntimeException {
    static final String CONTENT_TYPE = "application/problem+json";

    private static final String RETRY_AFTER_SECONDS = "2";

    private final int status;
    private final Map<String, Object> body = new LinkedHashMap<>();

    Problem(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
        body.put("type", "about:blank");
        body.put("title", HttpStatus.forStatus(status).getMessage());
        body.put("status", status);
        body.put("detail", detail);
    }

    static Problem badRequest(String detail) {
        return new Problem(400, detail);
    }

    static Problem notFound(String detail) {
        return new Problem(404, detail);
    }

    static Problem unavailable(String detail) {
        return new Problem(503, detail);
    }

    Problem with(String member, Object value) {
        body.put(member, value);
        return this;
    }

    byte[] bytes() {
        return Json.bytes(body);
    }

    void send(Context context) {
        if (status == 401) {
            context.header("WWW-Authenticate", "Bearer");
        } else if (status == 503) {
            context.header("Retry-After", RETRY_AFTER_SECONDS);
        }
        context.status(status).contentType(CONTENT_TYPE).result(bytes());
    }
}
