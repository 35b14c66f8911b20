package io.ledgerstamp.sandbox.registry;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SandboxRegistryTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final String FIRST = record("{'name':'a','type':'int'}");

    @TempDir
    Path folder;

    private SandboxRegistry registry;

    @BeforeEach
    void start() throws Exception {
        registry = SandboxRegistry.start(folder);
        post("/subjects/t-value/versions", FIRST);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void givesOneSchemaOneIdUnderEverySubject() throws Exception {
        assertThat(post("/subjects/a%2Fb/versions", FIRST.replace(",", " , "))
                        .get("id")
                        .asInt())
                .isEqualTo(1);
        assertThat(get("/subjects")).hasToString("[\"a/b\",\"t-value\"]");
        assertThat(get("/schemas/ids/1/versions")).hasSize(2);
    }

    @Test
    void keepsSchemasOverARestart() throws Exception {
        registry.close();
        registry = SandboxRegistry.start(folder);

        assertThat(get("/schemas/ids/1").get("schema").asText()).isEqualTo(FIRST);
        assertThat(post("/subjects/t-value", FIRST).get("version").asInt()).isEqualTo(1);
        assertThat(post("/subjects/other/versions", "\"string\"").get("id").asInt())
                .isEqualTo(2);
    }

    @Test
    void takesANewVersionOnlyIfItCanReadTheLast() throws Exception {
        String required = record("{'name':'b','type':'int'}");
        String optional = record("{'name':'b','type':'int','default':0}");

        assertThat(post("/compatibility/subjects/t-value/versions/latest", required)
                        .get("is_compatible"))
                .hasToString("false");
        assertThat(post("/subjects/t-value/versions", required)
                        .get("error_code")
                        .asInt())
                .isEqualTo(409);
        assertThat(post("/subjects/t-value/versions", optional).get("version").asInt())
                .isEqualTo(2);
        assertThat(get("/subjects/t-value/versions/latest/schema")).hasToString(optional);
    }

    @ParameterizedTest
    @CsvSource({
        "/schemas/ids/2, 40403",
        "/schemas/ids/0, 40403",
        "/schemas/ids/99999999999, 40403",
        "/subjects/none/versions, 40401",
        "/subjects/t-value/versions/2, 40402",
        "/subjects/t-value/versions/x, 42202",
        "/schemas%2Fids%2F*, 404"
    })
    void answersWithConfluentsErrorCodes(String path, int code) throws Exception {
        assertThat(get(path).get("error_code").asInt()).isEqualTo(code);
    }

    @Test
    void refusesWhatIsNotASchema() throws Exception {
        assertThat(post("/subjects/u/versions", "{").get("error_code").asInt()).isEqualTo(42201);
        assertThat(get("/subjects")).hasSize(1);
    }

    private static String record(String field) {
        return ("{'type':'record','name':'R','fields':[" + field + "]}").replace('\'', '"');
    }

    private JsonNode get(String path) throws Exception {
        return call(HttpRequest.newBuilder(URI.create(registry.url() + path)));
    }

    private JsonNode post(String path, String schema) throws Exception {
        return call(HttpRequest.newBuilder(URI.create(registry.url() + path))
                .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(Map.of("schema", schema)))));
    }

    private static JsonNode call(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        JsonNode body = JSON.readTree(response.body());
        assertThat(body.path("error_code").asText("200")).startsWith(String.valueOf(response.statusCode()));
        return body;
    }
}
