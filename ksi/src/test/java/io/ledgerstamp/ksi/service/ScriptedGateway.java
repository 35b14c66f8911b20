package io.ledgerstamp.ksi.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.internal.pdu.ConfigPayload;
import io.ledgerstamp.ksi.internal.pdu.Login;
import io.ledgerstamp.ksi.internal.pdu.Query;
import io.ledgerstamp.ksi.internal.pdu.RequestPdu;
import io.ledgerstamp.ksi.internal.pdu.ResponsePdu;
import io.ledgerstamp.ksi.internal.pdu.ServiceKind;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A TCP server on loopback that answers each request with the bytes that a test gives it, in two pieces. */
final class ScriptedGateway implements AutoCloseable {
    static final byte[] SILENCE = {};
    static final Login LOGIN = new Login("anon", "anon".getBytes(UTF_8), HashAlgorithm.SHA_256);

    final List<RequestPdu> requests = new CopyOnWriteArrayList<>();

    private final ServerSocket server = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
    private final Function<RequestPdu, byte[]> script;

    ScriptedGateway(Function<RequestPdu, byte[]> script) throws IOException {
        this.script = script;
        Thread thread = new Thread(this::serve);
        thread.setDaemon(true);
        thread.start();
    }

    /** One that gives a generous configuration by itself, and leaves the queries to the script. */
    static ScriptedGateway answering(Login login, Function<Query, byte[]> script) throws IOException {
        return new ScriptedGateway(request -> request.query()
                .map(script)
                .orElseGet(() -> ResponsePdu.encode(
                        request.service(),
                        login,
                        request.service() == ServiceKind.AGGREGATOR
                                ? ConfigPayload.ofAggregator(20, HashAlgorithm.SHA_256, 100, 1000)
                                : ConfigPayload.ofExtender(1000, 0, 0))));
    }

    List<Endpoint> endpoints() {
        return List.of(Endpoint.of("ksi+tcp://anon:anon@127.0.0.1:" + server.getLocalPort()));
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
                socket.setTcpNoDelay(true);
                DataInputStream in = new DataInputStream(socket.getInputStream());
                while (true) {
                    int header = in.readInt();
                    ByteBuffer pdu = ByteBuffer.allocate(4 + (header & 0xFFFF)).putInt(header);
                    in.readFully(pdu.array(), 4, pdu.remaining());
                    RequestPdu request = RequestPdu.parse(pdu.array());
                    requests.add(request);
                    byte[] answer = script.apply(request);
                    int cut = Math.min(3, answer.length);
                    socket.getOutputStream().write(answer, 0, cut);
                    socket.getOutputStream().write(answer, cut, answer.length - cut);
                }
            } catch (IOException e) {
                // The client hung up, or the test is over.
            }
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
