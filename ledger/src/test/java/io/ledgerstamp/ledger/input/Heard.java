package io.ledgerstamp.ledger.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Network;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Everything that the reader told of one file. */
final class Heard implements FileListener {
    static final TransactionReader READER = new TransactionReader(Definitions.of(Network.XRPL));

    /** An unsigned AccountSet. The reader does not look at signatures. */
    static final String BLOB = "12000322800000002400000001" + "68400000000000000C" + "7300" + "8114"
            + "B5F762798A53D543A014CAF8B297CFF8F2F937E8";

    static final String JSON = "{\"TransactionType\":\"AccountSet\",\"Flags\":2147483648,\"Sequence\":1,\"Fee\":\"12\","
            + "\"SigningPubKey\":\"\",\"Account\":\"rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh\"}";

    static final String META = "201C00000000F8F1031000";

    /** Each is a line number and "ok", a reason code or "skipped". */
    final List<String> verdicts = new ArrayList<>();

    final List<Reading.Found> found = new ArrayList<>();
    final List<Reading.Refused> refusals = new ArrayList<>();
    final List<byte[]> texts = new ArrayList<>();

    /** In the text, BLOB, META and TX stand for the samples, and an apostrophe for a double quote. */
    static Heard of(String text) {
        return of(expand(text).getBytes(UTF_8));
    }

    static Heard of(byte[] file) {
        return of(READER, new ByteArrayInputStream(file));
    }

    static Heard of(TransactionReader reader, InputStream file) {
        Heard heard = new Heard();
        try (file) {
            reader.readAll(file, heard);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return heard;
    }

    static String expand(String text) {
        return text.replace('\'', '"')
                .replace("BLOB", BLOB)
                .replace("META", META)
                .replace("TX", JSON);
    }

    static String hex(byte[] bytes) {
        return HexFormat.of().withUpperCase().formatHex(bytes);
    }

    List<String> blobs() {
        return found.stream().map(each -> hex(each.blob())).toList();
    }

    @Override
    public void found(long line, Reading.Found transaction) {
        verdicts.add(line + " ok");
        found.add(transaction);
    }

    @Override
    public void refused(long line, Reading.Refused refusal, byte[] text) {
        verdicts.add(line + " " + refusal.reason());
        refusals.add(refusal);
        texts.add(text);
    }

    @Override
    public void skipped(long line, String what) {
        verdicts.add(line + " skipped");
    }
}
