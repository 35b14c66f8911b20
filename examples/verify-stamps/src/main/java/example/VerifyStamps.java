package example;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.Policy;
import io.ledgerstamp.ksi.PublicationsFile;
import io.ledgerstamp.ksi.PublicationsTrust;
import io.ledgerstamp.ksi.SubjectConstraint;
import io.ledgerstamp.ksi.VerificationContext;
import io.ledgerstamp.ksi.VerificationResult;
import io.ledgerstamp.schemas.AvroDeserializer;
import io.ledgerstamp.schemas.Stamp;
import java.io.InputStream;
import java.io.Reader;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Reads stamps from a sandbox and verifies each. Arguments: its ledgerstamp.properties, and how many to read. */
public final class VerifyStamps {
    public static void main(String[] arguments) throws Exception {
        Properties settings = new Properties();
        try (Reader file = Files.newBufferedReader(Path.of(arguments[0]))) {
            settings.load(file);
        }
        VerificationContext trust = VerificationContext.empty().withPublicationsFile(publications(settings));
        Map<String, Object> config = Map.of(
                "bootstrap.servers", settings.getProperty("kafka.bootstrap.servers"),
                "schema.registry.url", settings.getProperty("schema.registry.url"),
                "key.deserializer", StringDeserializer.class,
                "value.deserializer", AvroDeserializer.class,
                "isolation.level", "read_committed",
                "group.id", "verify-stamps-" + UUID.randomUUID(),
                "auto.offset.reset", "earliest",
                "allow.auto.create.topics", false);

        try (KafkaConsumer<String, Stamp> consumer = new KafkaConsumer<>(config)) {
            consumer.subscribe(List.of("ledgerstamp.stamps"));
            for (int left = Integer.parseInt(arguments[1]); left > 0; ) {
                for (ConsumerRecord<String, Stamp> record : consumer.poll(Duration.ofSeconds(1))) {
                    if (left-- > 0) {
                        System.out.println(record.key() + " " + verify(record.value(), trust));
                    }
                }
            }
        }
    }

    /** Whoever holds the document should hash it, and not take the digest from the stamp as this does. */
    private static VerificationResult verify(Stamp stamp, VerificationContext trust) {
        Imprint document = Imprint.of(HashAlgorithm.SHA_256, bytes(stamp.getDocumentSha256()));
        return KsiSignature.parse(bytes(stamp.getSignature())).verify(Policy.KEY, trust.withDocumentHash(document));
    }

    private static PublicationsFile publications(Properties settings) throws Exception {
        try (InputStream pem = Files.newInputStream(Path.of(settings.getProperty("ksi.publications.trust.cert")));
                InputStream file = URI.create(settings.getProperty("ksi.publications.url")).toURL().openStream()) {
            var anchor = (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(pem);
            var publisher = SubjectConstraint.parse(settings.getProperty("ksi.publications.constraint"));
            var trust = PublicationsTrust.of(List.of(anchor), List.of(publisher));
            return PublicationsFile.parse(file.readAllBytes(), trust);
        }
    }

    private static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }
}
