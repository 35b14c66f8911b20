package io.ledgerstamp.ledger.input;

import static io.ledgerstamp.ledger.input.Heard.BLOB;
import static io.ledgerstamp.ledger.input.Heard.META;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ledger.Drafts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFilesTest {
    static List<String> twoTransactions() {
        return List.of(
                "BLOB\nBLOB",
                "My transactions\n\n  0xBLOB  \n\t'BLOB',\n\n",
                "# exported\n\\xBLOB\n\u201CBLOB\u201D\u00A0\n",
                BLOB.toLowerCase(Locale.ROOT) + "\n" + BLOB.replaceAll("..", "$0 "),
                "BLOB\n\uFEFFBLOB",
                "{'tx_blob':'BLOB'}\n\nTX\n",
                "Export [2024]\n```json\n{'tx':'0xBLOB'}{'tx_json':TX},\n```\n",
                "[TX,'BLOB']",
                "[\n  {\n    'tx_blob': 'BLOB',\n  },\n  TX\n]\n",
                "{'result':{'transactions':[\nTX,\n{'tx':TX,'meta':null}\n]},'warnings':[{'id':1}]}",
                "{'result':{},'status':'success'}\n{'transaction':TX}\n{'type':'ledgerClosed','ledger_index':4}\nTX",
                "tx_blob\nBLOB\nBLOB\n",
                "tx,raw_tx\n7,BLOB\n8,BLOB\n",
                "{'tx_blob':'BLOB','tx_json':'{}','result':'tesSUCCESS'}\nTX",
                "tx_blob;\nBLOB;\nBLOB;\n",
                "Transaction\nTX\nTX\n",
                "sep=;\nReport\nof today\n\nNote;Tx Blob ;\n'a;''b''\nc'; 'BLOB' ;\n;;\n{d};BLOB;\n",
                ",tx_blob,transaction\n0,BLOB,first\n,tx_blob,transaction\n1,BLOB,second",
                "note\tblob\tmeta\n\tBLOB\tNULL\nx\tBLOB\t\n");
    }

    @ParameterizedTest
    @MethodSource("twoTransactions")
    void everyLayoutGivesTheCleanResultInEveryEncodingAndLineEnd(String layout) throws IOException {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            String text = Heard.expand(layout).replace("\n", lineEnd);
            for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
                byte[] marked = ('\uFEFF' + text).getBytes(Charset.forName(charset));
                assertClean(Heard.of(marked));
                assertClean(Heard.of(gzip(marked)));
            }
            assertClean(Heard.of(text.getBytes(UTF_8)));
            assertClean(Heard.of(text.getBytes(Charset.forName("UTF-16LE"))));
        }
    }

    @Test
    void readsABinaryFileAsOneTransaction() {
        assertThat(Heard.of(HexFormat.of().parseHex(BLOB)).blobs()).containsExactly(BLOB);
    }

    @Test
    void readsEveryMemberOfConcatenatedGzipFromAPipe() throws IOException {
        byte[] member = gzip((BLOB + "\n").getBytes(UTF_8));

        assertClean(Heard.of(
                Heard.READER,
                new SequenceInputStream(new ByteArrayInputStream(member), new ByteArrayInputStream(member))));
    }

    @Test
    void readsGzipWhereverAPipeBreaksIt() throws IOException {
        byte[] member = gzip((BLOB + "\n").getBytes(UTF_8));
        byte[] file = Drafts.join(List.of(member, member, gzip(new byte[0])));
        for (int at = 0; at <= file.length; at++) {
            assertClean(Heard.of(
                    Heard.READER,
                    new SequenceInputStream(
                            new ByteArrayInputStream(file, 0, at),
                            new ByteArrayInputStream(file, at, file.length - at))));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'tx_blob':'BLOB','meta_blob':'META','ledger_index':7,'close_time':'2024-05-18T00:01:02Z'}",
                "{'tx':'BLOB','meta':'META','ledger_index':'7','date':769305662}",
                "{'ledger':{'transactions':[{'tx_blob':'BLOB','meta':'META'}],'close_time':769305662},'ledger_index':7}",
                "{'tx_json':TX,'inLedger':7.0,'close_time_iso':'2024-05-18 05:31:02+0530',"
                        + "'meta':{'TransactionIndex':0.0,'AffectedNodes':[],'TransactionResult':'tesSUCCESS'}}",
                "ledger_index,close_time,tx_blob,meta\n7,1715990462,BLOB,META",
                "Ledger Index,close_time,date,tx_blob,meta\n7.0,1715990462000,01/02/2024,BLOB,META"
            })
    void keepsMetadataLedgerAndTimeWhereverTheyStand(String text) {
        assertThat(Heard.of(text).found).singleElement().satisfies(found -> {
            assertThat(Heard.hex(found.metadata())).isEqualTo(META);
            assertThat(found.ledgerIndex()).isEqualTo(7);
            assertThat(found.closeTime()).isEqualTo(Instant.parse("2024-05-18T00:01:02Z"));
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'tx_blob':'BLOB','meta':'META','ledger_index':7,'validated':false}",
                "{'ledger':{'transactions':[{'tx_blob':'BLOB','meta':'META'}]},'ledger_index':7,'validated':false}",
                "{'transactions':[{'tx_blob':'BLOB','meta':'META','validated':false}],'validated':true}",
                "tx_blob,meta,validated\nBLOB,META,FALSE",
                "tx_blob,meta,validated\nBLOB,META,f"
            })
    void ignoresWhatIsProvisional(String text) {
        assertThat(Heard.of(text).found).singleElement().satisfies(found -> {
            assertThat(found.metadata()).isNull();
            assertThat(found.ledgerIndex()).isNull();
        });
    }

    private static void assertClean(Heard heard) {
        assertThat(heard.refusals).isEmpty();
        assertThat(heard.blobs()).containsExactly(BLOB, BLOB);
    }

    static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(plain);
        }
        return packed.toByteArray();
    }
}
