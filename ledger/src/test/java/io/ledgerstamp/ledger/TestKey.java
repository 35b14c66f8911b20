package io.ledgerstamp.ledger;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import fr.acinq.secp256k1.Secp256k1;
import io.ledgerstamp.ledger.crypto.KeyType;
import io.ledgerstamp.ledger.internal.Bytes;
import io.ledgerstamp.ledger.internal.Digests;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** Signs drafts without the checker's own code for signing data. */
public record TestKey(KeyType type, int number) {
    public byte[] publicKey() {
        if (type == KeyType.SECP256K1) {
            return Secp256k1.get().pubKeyCompress(Secp256k1.get().pubkeyCreate(secret()));
        }
        return Drafts.join(List.of(
                new byte[] {(byte) 0xED},
                new Ed25519PrivateKeyParameters(secret()).generatePublicKey().getEncoded()));
    }

    public AccountId account() {
        return AccountId.ofPublicKey(publicKey());
    }

    public String address() {
        return account().address();
    }

    public byte[] sign(byte[] data) {
        if (type == KeyType.SECP256K1) {
            return Secp256k1.get().compact2der(Secp256k1.get().sign(Digests.sha512Half(data), secret()));
        }
        byte[] signature = new byte[64];
        Ed25519.sign(secret(), 0, data, 0, data.length, signature, 0);
        return signature;
    }

    public ObjectNode sign(Definitions definitions, ObjectNode draft) {
        ObjectNode signed = draft.deepCopy().put("SigningPubKey", Bytes.HEX.formatHex(publicKey()));
        return signed.put("TxnSignature", signature("53545800", definitions, signed, ""));
    }

    /** Lists the signers in the order given. */
    public static ObjectNode multiSign(ObjectNode draft, List<TestKey> signers) {
        ObjectNode unsigned = draft.deepCopy().put("SigningPubKey", "");
        ObjectNode signed = unsigned.deepCopy();
        ArrayNode entries = signed.putArray("Signers");
        for (TestKey signer : signers) {
            entries.addObject()
                    .putObject("Signer")
                    .put("Account", signer.address())
                    .put("SigningPubKey", Bytes.HEX.formatHex(signer.publicKey()))
                    .put(
                            "TxnSignature",
                            signer.signature(
                                    "534D5400",
                                    Drafts.XRPL,
                                    unsigned,
                                    Bytes.HEX.formatHex(signer.account().bytes())));
        }
        return signed;
    }

    /** Keys of both types in ascending order of account. */
    public static List<TestKey> sorted(int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> new TestKey(KeyType.values()[n % 2], 100 + n))
                .sorted(Comparator.comparing(TestKey::account))
                .toList();
    }

    private String signature(String prefix, Definitions definitions, ObjectNode fields, String suffix) {
        return Bytes.HEX.formatHex(
                sign(Bytes.HEX.parseHex(prefix + Bytes.HEX.formatHex(Drafts.encode(definitions, fields)) + suffix)));
    }

    private byte[] secret() {
        return Digests.sha256(ByteBuffer.allocate(4).putInt(number).array());
    }
}
