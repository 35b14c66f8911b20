package io.ledgerstamp.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.Reader;
import java.net.BindException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SandboxTest {
    private static final SandboxOptions REGISTRY = SandboxOptions.defaults().only(Service.REGISTRY);

    @TempDir
    Path folder;

    @Test
    void keepsItsPortsOverARestart() throws IOException {
        SandboxOptions options = SandboxOptions.defaults().only(Service.REGISTRY, Service.GATEWAY);
        Map<String, String> first;
        try (Sandbox sandbox = Sandbox.start(folder, options)) {
            first = sandbox.settings();
        }
        try (Sandbox sandbox = Sandbox.start(folder, options)) {
            assertThat(sandbox.settings()).isEqualTo(first);
            assertThat(get(first.get("ksi.publications.url")))
                    .isEqualTo(sandbox.gateway().publicationsFile());
        }
    }

    @Test
    void sandboxesThatShareAFolderShareOneSettingsFile() throws IOException {
        Path odd = folder.resolve("a b\\c=d");
        try (Sandbox registry = Sandbox.start(odd, REGISTRY);
                Sandbox gateway = Sandbox.start(odd, SandboxOptions.defaults().only(Service.GATEWAY));
                Reader file = Files.newBufferedReader(registry.settingsFile())) {
            Properties written = new Properties();
            written.load(file);

            assertThat(written).isEqualTo(gateway.settings()).containsKeys("schema.registry.url", "ksi.aggregator.url");
            assertThat(Path.of(written.getProperty("ksi.publications.trust.cert")))
                    .isRegularFile();
        }
    }

    @Test
    void refusesToRunAServiceTwiceAndLeavesTheFirstAlone() throws IOException {
        try (Sandbox first = Sandbox.start(folder, REGISTRY)) {
            assertThatThrownBy(() -> Sandbox.start(folder, REGISTRY)).hasMessageContaining("already running");
            assertThat(first.settingsFile()).exists();
        }
    }

    @Test
    void namesATakenPortAndWritesNoSettings() throws IOException {
        Sandbox.start(folder, REGISTRY).close();
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> Sandbox.start(folder, REGISTRY.port(Port.REGISTRY, taken.getLocalPort())))
                    .isInstanceOf(BindException.class)
                    .hasMessageContaining(":" + taken.getLocalPort());
            assertThat(folder.resolve("ledgerstamp.properties")).doesNotExist();

            Sandbox.start(folder, REGISTRY).close();
        }
    }

    @Test
    void stopsAndRestartsOneService() throws IOException {
        try (Sandbox sandbox = Sandbox.start(folder, REGISTRY)) {
            String subjects = sandbox.address(Service.REGISTRY) + "/subjects";

            sandbox.stop(Service.REGISTRY);
            assertThatThrownBy(() -> get(subjects)).isInstanceOf(ConnectException.class);

            sandbox.start(Service.REGISTRY);
            assertThat(get(subjects)).asString().isEqualTo("[]");
        }
    }

    private static byte[] get(String url) throws IOException {
        try (var in = URI.create(url).toURL().openStream()) {
            return in.readAllBytes();
        }
    }
}
