package io.ledgerstamp.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.security.RouteRole;
import java.security.MessageDigest;

/** A route needs the token, if there is one, unless it is registered as {@link #OPEN}. */
enum Access implements RouteRole {
    OPEN;

    private static final String SCHEME = "Bearer ";

    static void check(Context context, String token) {
        if (context.routeRoles().contains(OPEN)) {
            return;
        }
        String header = context.header("Authorization");
        if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            throw new Problem(401, "send the header Authorization: Bearer, followed by the token");
        }
        // Its time depends only on the length of the first argument, which the caller knows.
        if (!MessageDigest.isEqual(header.substring(SCHEME.length()).strip().getBytes(UTF_8), token.getBytes(UTF_8))) {
            throw new Problem(401, "the token is wrong");
        }
    }
}
