package io.ledgerstamp.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.ledgerstamp.evidence.internal.timestamp.EvidenceRecord;
import io.ledgerstamp.evidence.internal.trust.Document;
import io.ledgerstamp.evidence.internal.trust.Explanation;
import io.ledgerstamp.evidence.internal.trust.SignatureVerifier;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ksi.KsiFormatException;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** {@code POST /v1/verify}. Trust comes from the application's settings, and nothing that is sent is kept. */
final class VerifyRoute implements AutoCloseable {
    static final int MAX_UPLOAD_BYTES = 8 << 20;
    private static final Set<String> PARTS = Set.of("signature", "document", "hash");
    /** The last number keeps every part in memory, so that no document reaches the disk. */
    private static final MultipartConfigElement LIMITS =
            new MultipartConfigElement("", MAX_UPLOAD_BYTES, MAX_UPLOAD_BYTES, MAX_UPLOAD_BYTES);

    private final SignatureVerifier verifier;
    private final Workers workers;
    private final Semaphore uploads = new Semaphore(Workers.THREADS);

    VerifyRoute(SignatureVerifier verifier, Duration timeout) {
        this.verifier = verifier;
        this.workers = new Workers("verifying", timeout);
    }

    void handle(Context context) {
        if (!context.isMultipartFormData()) {
            throw new Problem(415, "send multipart/form-data with the parts signature, and document or hash");
        }
        if (context.req().getContentLengthLong() > MAX_UPLOAD_BYTES) {
            throw tooLarge();
        }
        if (!uploads.tryAcquire()) {
            throw Problem.unavailable("too many requests are verifying");
        }
        try {
            Map<String, byte[]> parts = parts(context);
            Json.send(context, toJson(workers.call(() -> explain(parts))));
        } finally {
            uploads.release();
        }
    }

    @Override
    public void close() {
        workers.close();
    }

    private Explanation explain(Map<String, byte[]> parts) {
        byte[] encoded = parts.get("signature");
        if (encoded == null) {
            throw Problem.badRequest("the part signature is missing");
        }
        byte[] document = parts.get("document");
        Document hash = hash(parts.get("hash"), EvidenceRecord.resembles(encoded));
        if (document != null && hash != null) {
            throw Problem.badRequest("send document or hash, not both");
        }
        try {
            return verifier.explain(encoded, document == null ? hash : Document.of(document));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A misnamed part is refused, or its sender would take an unchecked document for a checked one. */
    private static Map<String, byte[]> parts(Context context) {
        context.req().setAttribute(ServletContextRequest.MULTIPART_CONFIG_ELEMENT, LIMITS);
        Map<String, byte[]> parts = new HashMap<>();
        try {
            for (Part part : context.req().getParts()) {
                String name = String.valueOf(part.getName());
                if (!PARTS.contains(name) || parts.containsKey(name)) {
                    throw Problem.badRequest("the parts are signature, and document or hash, each at most once");
                }
                try (InputStream content = part.getInputStream()) {
                    parts.put(name, content.readAllBytes());
                }
            }
        } catch (IOException | ServletException | IllegalStateException e) {
            // A chunked body shows its length only now.
            throw Request.getContentBytesRead(ServletContextRequest.getServletContextRequest(context.req()))
                            > MAX_UPLOAD_BYTES
                    ? tooLarge()
                    : Problem.badRequest("the body is not multipart/form-data");
        }
        return parts;
    }

    private static Problem tooLarge() {
        return new Problem(413, "the body has more than " + MAX_UPLOAD_BYTES + " bytes; send the document's hash");
    }

    private static @Nullable Document hash(byte @Nullable [] text, boolean forTimeStamp) {
        try {
            return text == null ? null : Document.withHash(new String(text, UTF_8), forTimeStamp);
        } catch (KsiFormatException e) {
            throw Problem.badRequest("hash must be a SHA-256 digest in hex, or ALGORITHM:HEX, or an imprint in hex");
        }
    }

    private static Map<String, @Nullable Object> toJson(Explanation explanation) {
        Map<String, @Nullable Object> json = explanation.toJson();
        json.put("steps", explanation.stepsAsJson(true));
        json.put(
                "proof",
                Optional.ofNullable(explanation.signature()).flatMap(Proof::of).orElse(null));
        if (explanation.timeStamp() != null) {
            json.put(
                    "hash_lists",
                    explanation.timeStamp().evidence().timeStamps().get(0).lists().stream()
                            .map(list -> list.stream().map(Hex::of).toList())
                            .toList());
        }
        return json;
    }
}
