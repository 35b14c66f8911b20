package io.ledgerstamp.ledger.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.Drafts;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Samples;
import io.ledgerstamp.ledger.Samples.Sample;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.internal.Bytes;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ErasingTest {
    @Provide
    Arbitrary<Sample> signed() {
        return Samples.signed();
    }

    @Property(tries = 100, seed = "6")
    void stoEraseLeavesEveryOtherByteAlone(@ForAll("signed") Sample sample) {
        ObjectNode json = Drafts.decode(sample.definitions(), sample.blob());
        json.fieldNames()
                .forEachRemaining(name -> assertThat(Hooks.stoErase(
                                        sample.blob(),
                                        sample.definitions()
                                                .field(name)
                                                .orElseThrow()
                                                .id())
                                .orElseThrow())
                        .isEqualTo(Drafts.encode(
                                sample.definitions(), json.deepCopy().without(name))));
    }

    @Example
    void redactionReachesEveryDepthAndSaysWhatItFound() throws LedgerFormatException {
        String batch = "{'Fee':'1',%1$s'RawTransactions':[{'RawTransaction':{%1$s'Sequence':2}}],'EmitDetails':{%2$s}}";
        byte[] original = Drafts.encode(
                Drafts.XRPL, Drafts.draft(batch.formatted("'Memos':[{'Memo':{'MemoData':'AB'}}],", "'Domain':'CD'")));

        Redactor.Redacted redacted = Redactor.of(Drafts.XRPL, List.of("Memos", "URI", "Domain", "Memos"))
                .redact(StObject.parse(original));

        assertThat(redacted.erased()).containsExactly("Memos", "Domain");
        assertThat(redacted.object().toBytes())
                .isEqualTo(Drafts.encode(Drafts.XRPL, Drafts.draft(batch.formatted("", ""))));
    }

    @Example
    void redactionRemovesArrayElementsToo() throws LedgerFormatException {
        StObject memos = StObject.parse(Bytes.HEX.parseHex("F9EA7D01AAE1EAE1F1"));
        assertThat(Redactor.of(Drafts.XRPL, List.of("Memo"))
                        .redact(memos)
                        .object()
                        .toBytes())
                .asHexString()
                .isEqualTo("F9F1");
    }

    @Example
    void aMisspeltNameIsRefused() {
        assertThatThrownBy(() -> Redactor.of(Drafts.XRPL, List.of("memos")))
                .hasMessageContaining("'memos' is not a field");
    }
}
