package io.ledgerstamp.bench;

import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import io.ledgerstamp.sandbox.traffic.Traffic;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;

/** Distinct signed transactions in a file, so that every case gets the same and no heap has to hold them. */
record Workload(Path file, int warmUp, int records) {
    private static final int BUFFER_BYTES = 1 << 20;
    private static final byte[] MAGIC = "ledgerstamp traffic 1\n".getBytes(StandardCharsets.US_ASCII);

    /** Generates the file unless it holds enough already. */
    static Workload prepare(Path file, int warmUp, int records) throws IOException, LedgerFormatException {
        Workload workload = new Workload(file, warmUp, records);
        int count = warmUp + records + TopologyRun.LIVE_RECORDS;
        if (Files.exists(file) && Files.size(file) > 0) {
            try (Reader kept = workload.open()) {
                if (kept.count >= count) {
                    return workload;
                }
            }
        }
        Path unfinished = file.resolveSibling(file.getFileName() + ".unfinished");
        generate(unfinished, count);
        Files.move(unfinished, file, StandardCopyOption.REPLACE_EXISTING);
        return workload;
    }

    Reader open() throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES));
        if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
            in.close();
            throw new IOException(file + " is not the traffic of an earlier run");
        }
        return new Reader(in);
    }

    private static void generate(Path file, int count) throws IOException, LedgerFormatException {
        Traffic traffic = Traffic.builder(Network.XRPL).build();
        double blobBytes = 0;
        double metadataBytes = 0;
        double keylets = 0;
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), BUFFER_BYTES))) {
            out.write(MAGIC);
            out.writeInt(count);
            for (int written = 0; written < count; written++) {
                GeneratedTransaction transaction = traffic.next();
                out.writeInt(transaction.blob().length);
                out.write(transaction.blob());
                out.writeInt(transaction.metadata().length);
                out.write(transaction.metadata());
                out.writeLong(transaction.ledgerIndex());
                out.writeLong(transaction.closeTime().getEpochSecond());
                blobBytes += transaction.blob().length;
                metadataBytes += transaction.metadata().length;
                keylets += Metadata.parse(transaction.metadata()).keylets().size();
            }
        }
        System.err.printf(
                Locale.ROOT,
                "Generated %,d transactions of %.0f bytes, with %.0f bytes of metadata and %.2f keylets%n",
                count,
                blobBytes / count,
                metadataBytes / count,
                keylets / count);
    }

    /** The transactions from the first on. */
    static final class Reader implements AutoCloseable {
        private final DataInputStream in;
        private final int count;
        private int read;

        private Reader(DataInputStream in) throws IOException {
            this.in = in;
            this.count = in.readInt();
        }

        boolean hasNext() {
            return read < count;
        }

        GeneratedTransaction next() throws IOException {
            read++;
            return new GeneratedTransaction(
                    in.readNBytes(in.readInt()),
                    in.readNBytes(in.readInt()),
                    in.readLong(),
                    Instant.ofEpochSecond(in.readLong()),
                    false);
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
