package io.ledgerstamp.ksi.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.internal.pdu.Login;
import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;

/** A row of {@code pdus.tsv}, which describes PDUs from the test suites of Guardtime's C and Java SDKs. */
record RecordedPdu(List<String> columns, List<String> values) {
    static List<RecordedPdu> all() {
        List<List<String>> lines = new String(read("pdus.tsv"), UTF_8)
                .lines()
                .map(line -> List.of(line.split("\t")))
                .toList();
        return lines.stream()
                .skip(1)
                .map(line -> new RecordedPdu(lines.get(0), line))
                .toList();
    }

    static RecordedPdu named(String name) {
        return all().stream()
                .filter(row -> row.get("file").equals("pdus/" + name))
                .findFirst()
                .orElseThrow();
    }

    private static byte[] read(String file) {
        try {
            return Files.readAllBytes(SharedData.path("ksi/" + file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String get(String column) {
        return values.get(columns.indexOf(column));
    }

    boolean has(String column) {
        return !get(column).equals("-");
    }

    long number(String column) {
        return Long.parseUnsignedLong(get(column));
    }

    byte[] bytes() {
        return read(get("file"));
    }

    HashAlgorithm macAlgorithm() {
        return has("mac_algorithm")
                ? HashAlgorithm.byId(Integer.parseInt(get("mac_algorithm"), 16)).orElseThrow()
                : HashAlgorithm.SHA_256;
    }

    Login login() {
        return new Login("anon", get("hmac_key").getBytes(UTF_8), macAlgorithm());
    }

    @Override
    public String toString() {
        return get("file");
    }
}
