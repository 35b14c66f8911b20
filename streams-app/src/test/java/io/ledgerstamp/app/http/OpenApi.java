package io.ledgerstamp.app.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Holds responses against the API's description. It is stricter than a client: an undescribed field fails. */
final class OpenApi {
    static final JsonNode DOCUMENT = load();

    private static final Map<JsonNode, Schema> SCHEMAS = new ConcurrentHashMap<>();

    private OpenApi() {}

    static void check(String path, ApiClient.Reply reply) {
        String method = reply.response().request().method().toLowerCase(Locale.ROOT);
        JsonNode described = DOCUMENT.get("paths").properties().stream()
                .filter(route -> path.matches(route.getKey().replaceAll("\\{\\w+}", "[^/]+")))
                .map(route -> route.getValue().at("/" + method + "/responses/" + reply.status()))
                .findFirst()
                .orElseThrow(() -> new AssertionError(path + " is not described"));
        if (described.has("$ref")) {
            described = DOCUMENT.at(described.get("$ref").asText().substring(1));
        }
        String contentType = reply.header("Content-Type").replaceFirst(";.*", "");
        JsonNode schema = described.path("content").path(contentType).path("schema");
        assertThat(schema.isObject())
                .as("%s describes %d with %s", path, reply.status(), contentType)
                .isTrue();
        described
                .path("headers")
                .fieldNames()
                .forEachRemaining(
                        name -> assertThat(reply.header(name)).as(name).isNotEmpty());
        if (contentType.endsWith("json")) {
            assertThat(SCHEMAS.computeIfAbsent(schema, OpenApi::compile).validate(reply.json()))
                    .as(path)
                    .isEmpty();
        }
    }

    private static Schema compile(JsonNode schema) {
        ObjectNode whole = schema.deepCopy();
        whole.set("components", DOCUMENT.get("components").deepCopy());
        whole.at("/components/schemas")
                .forEach(each -> ((ObjectNode) each)
                        .put(
                                "additionalProperties",
                                each.path("additionalProperties").asBoolean()));
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(whole);
    }

    private static JsonNode load() {
        try {
            return new ObjectMapper().readTree(HttpServer.class.getResourceAsStream("openapi.json"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
