package io.ledgerstamp.ksi.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A proxy for HTTP and HTTPS endpoints. TCP endpoints are always reached directly. */
public final class HttpProxy {
    private final InetSocketAddress address;
    private final @Nullable String authorization;

    private HttpProxy(InetSocketAddress address, @Nullable String authorization) {
        this.address = address;
        this.authorization = authorization;
    }

    /** A proxy that needs no login. Its name is looked up on connecting. */
    public static HttpProxy at(String host, int port) {
        return new HttpProxy(InetSocketAddress.createUnresolved(host, port), null);
    }

    /**
     * This proxy with basic authentication. For HTTPS endpoints the JDK sends it only if the system property
     * {@code jdk.http.auth.tunneling.disabledSchemes} is set, at start-up, to a list without {@code Basic}.
     */
    public HttpProxy withLogin(String user, String password) {
        byte[] login = (user + ":" + password).getBytes(UTF_8);
        return new HttpProxy(address, "Basic " + Base64.getEncoder().encodeToString(login));
    }

    ProxySelector selector() {
        return ProxySelector.of(address);
    }

    Optional<String> authorization() {
        return Optional.ofNullable(authorization);
    }

    @Override
    public String toString() {
        return address.getHostString() + ":" + address.getPort();
    }
}
