package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.crypto.KeyType;
import io.ledgerstamp.ledger.hook.Redactor;
import io.ledgerstamp.ledger.internal.Bytes;
import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.ledger.signing.TransactionChecker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Any bytes get a verdict, and whatever parses can be redacted, named, and turned into JSON and back unchanged. */
public final class StObjectFuzzer {
    private StObjectFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        Definitions definitions = bytes.length % 2 == 0 ? Drafts.XRPL : Drafts.XAHAU;
        TransactionChecker.of(definitions).check(bytes);
        StObject object;
        try {
            object = StObject.parse(bytes);
        } catch (LedgerFormatException declared) {
            return;
        }
        if (!Arrays.equals(Drafts.encode(definitions, Drafts.decode(definitions, bytes)), bytes)) {
            throw new AssertionError("JSON changed the bytes");
        }
        Redactor redactor = Redactor.of(definitions, List.of("MemoData", "Signer", "Fee"));
        if (!redactor.redact(redactor.redact(object).object()).erased().isEmpty()) {
            throw new AssertionError("Redaction left a field behind");
        }
        try {
            if (object.has(FieldIds.TRANSACTION_TYPE)) {
                NamedKeylets.of(Transaction.parse(definitions, bytes));
            } else {
                Metadata.parse(bytes);
            }
        } catch (LedgerFormatException declared) {
            Objects.requireNonNull(declared.reason());
        }
    }

    public static void writeSeeds(Path folder) throws IOException {
        for (byte[] seed : seeds()) {
            Files.write(folder.resolve(Transaction.hashOf(seed).toString()), seed);
        }
    }

    static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        Stream.of(KeyType.values()).map(Samples::withEverything).forEach(seeds::add);
        Drafts.rows("co-signatures.tsv").forEach(row -> seeds.add(Bytes.HEX.parseHex(row[4])));
        Stream.of(
                        "201C00000001F8E511006156" + "AB".repeat(32) + "E72400000002E1E1F1031000",
                        "0318" + "AB".repeat(20) + "00".repeat(19) + "0102010000",
                        "0119" + ("14" + "AB".repeat(20) + "CD".repeat(40)).repeat(2),
                        "1200652400000000684000000000000000" + "73008100")
                .map(Bytes.HEX::parseHex)
                .forEach(seeds::add);
        return seeds;
    }
}
