package io.ledgerstamp.ledger.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The reader declares no errors: any bytes give values, and a refusal stays the same on its way through a topic. */
public final class InputReaderFuzzer {
    private static final String RICH_JSON = """
            {'result':{'validated':true,'ledger_index':7,'close_time_iso':'2024-05-18T00:01:02Z','tx_json':{
             'TransactionType':'Payment','Account':'rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh','Fee':'12','Sequence':1,
             'DeliverMax':{'currency':'USD','issuer':'rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh','value':'1.5e-3'},
             'Paths':[[{'currency':'XRP','type':16}]],'Memos':[{'Memo':{'MemoData':'AB'}}],'Asset':{'currency':'XRP'}},
             'meta':{'TransactionIndex':0,'TransactionResult':'tesSUCCESS','AffectedNodes':[{'DeletedNode':{
              'LedgerEntryType':'Offer','FinalFields':{'OwnerNode':'1f','Indexes':[],'AssetsTotal':'1.25'}}}]}}}
            """;

    private InputReaderFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Heard.READER.read(input);
        Heard heard = Heard.of(input);
        for (int i = 0; i < Math.min(heard.refusals.size(), 8); i++) {
            Reading.Refused refusal = heard.refusals.get(i);
            Reading again = Heard.READER.read(Heard.READER.refusedValue(refusal, heard.texts.get(i)));
            if (!(again instanceof Reading.Refused refused) || refused.reason() != refusal.reason()) {
                throw new AssertionError(refusal + " became " + again);
            }
        }
    }

    public static void writeSeeds(Path folder) throws IOException {
        List<String> texts = new ArrayList<>(SavedFilesTest.twoTransactions());
        BadInputTest.damagedFiles().forEach(example -> texts.add((String) example.get()[0]));
        texts.add(RICH_JSON);
        for (int i = 0; i < texts.size(); i++) {
            Files.writeString(folder.resolve("text-" + i), Heard.expand(texts.get(i)));
        }
        Files.write(folder.resolve("wide"), Heard.JSON.getBytes(UTF_16));
        Files.write(folder.resolve("gzip"), SavedFilesTest.gzip(Heard.BLOB.getBytes(UTF_8)));
    }
}
