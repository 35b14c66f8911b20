package io.ledgerstamp.ksi;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.testing.SharedData;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Guardtime's conformance vectors, from the test suites of libksi and ksi-java-sdk. */
final class Vectors {
    private Vectors() {}

    /** The rows by column name. A cell with "-" is left out. */
    static List<Map<String, String>> table(String name) {
        List<String> lines = new String(bytes(name), UTF_8).lines().toList();
        String[] columns = lines.get(0).split("\t");
        return lines.stream()
                .skip(1)
                .map(line -> {
                    String[] cells = line.split("\t");
                    Map<String, String> row = new HashMap<>();
                    for (int i = 0; i < cells.length; i++) {
                        if (!cells[i].equals("-")) {
                            row.put(columns[i], cells[i]);
                        }
                    }
                    return row;
                })
                .toList();
    }

    static byte[] bytes(String file) {
        try {
            return Files.readAllBytes(SharedData.path("ksi/" + file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static PublicationsTrust trust(Map<String, String> row) throws CertificateException {
        X509Certificate anchor = (X509Certificate) CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(bytes(row.get("trust_cert"))));
        String email = row.getOrDefault("email_constraint", "publications@guardtime.com");
        return PublicationsTrust.of(List.of(anchor), List.of(SubjectConstraint.email(email)))
                .withClock(Clock.fixed(Instant.ofEpochSecond(Long.parseLong(row.get("trust_at"))), ZoneOffset.UTC));
    }
}
