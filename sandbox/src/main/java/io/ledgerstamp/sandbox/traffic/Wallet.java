package io.ledgerstamp.sandbox.traffic;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.crypto.KeyType;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Digests;
import io.ledgerstamp.ledger.internal.HashPrefix;
import io.ledgerstamp.ledger.json.LedgerJson;
import java.util.Comparator;
import java.util.List;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** A key pair made from a number, and the account whose master key it is. Never for real funds. Immutable. */
public final class Wallet {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final KeyType keyType;
    private final byte[] secret;
    private final byte[] publicKey;
    private final AccountId account;

    private Wallet(KeyType keyType, byte[] secret) {
        this.keyType = keyType;
        this.secret = secret;
        if (keyType == KeyType.ED25519) {
            publicKey = new byte[1 + Ed25519.PUBLIC_KEY_SIZE];
            publicKey[0] = (byte) 0xED;
            Ed25519.generatePublicKey(secret, 0, publicKey, 1);
        } else {
            publicKey = Secp256k1Keys.publicKey(secret);
        }
        account = AccountId.ofPublicKey(publicKey);
    }

    public static Wallet of(KeyType keyType, long seed) {
        return new Wallet(
                keyType,
                Digests.sha256(new ByteSink(32).ascii(keyType.id()).int64(seed).toBytes()));
    }

    public AccountId account() {
        return account;
    }

    public byte[] publicKey() {
        return publicKey.clone();
    }

    /** The signature of any data, as {@code util_verify} takes it. */
    public byte[] signData(byte[] data) {
        if (keyType == KeyType.SECP256K1) {
            return Secp256k1Keys.sign(secret, data);
        }
        byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
        Ed25519.sign(secret, 0, publicKey, 1, data, 0, data.length, signature, 0);
        return signature;
    }

    /**
     * The blob of a transaction given as JSON, signed by this key. Account, Sequence and Fee default to this wallet's
     * account, 1 and 10 drops.
     *
     * @throws IllegalArgumentException if the JSON has no binary form
     */
    public byte[] sign(Definitions definitions, String json) {
        return sign(draft(definitions, json));
    }

    /** As {@link #sign(Definitions, String)}, but signed by others on this account's behalf. */
    public byte[] multiSign(Definitions definitions, String json, List<Wallet> signers) {
        return multiSign(draft(definitions, json), signers);
    }

    byte[] sign(ObjectBuilder transaction) {
        transaction.blob("SigningPubKey", publicKey);
        return transaction
                .blob(
                        "TxnSignature",
                        signData(transaction.signingData(HashPrefix.SINGLE).toBytes()))
                .toBytes();
    }

    static byte[] multiSign(ObjectBuilder transaction, List<Wallet> signers) {
        transaction.blob("SigningPubKey", new byte[0]);
        List<ObjectBuilder> entries = signers.stream()
                .sorted(Comparator.comparing(Wallet::account))
                .map(signer -> signer.signerEntry(transaction))
                .toList();
        return transaction.array("Signers", entries).toBytes();
    }

    private ObjectBuilder signerEntry(ObjectBuilder transaction) {
        byte[] data =
                transaction.signingData(HashPrefix.MULTI).bytes(account.bytes()).toBytes();
        return transaction
                .nested("Signer")
                .blob("SigningPubKey", publicKey)
                .blob("TxnSignature", signData(data))
                .account("Account", account);
    }

    private ObjectBuilder draft(Definitions definitions, String json) {
        try {
            ObjectNode fields = JSON.createObjectNode()
                    .put("Account", account.address())
                    .put("Sequence", 1)
                    .put("Fee", "10");
            fields.setAll(JSON.readValue(json, ObjectNode.class));
            return ObjectBuilder.copyOf(definitions, StObject.parse(new LedgerJson(definitions).toBinary(fields)));
        } catch (JsonProcessingException | LedgerFormatException e) {
            throw new IllegalArgumentException("Cannot sign this JSON: " + e.getMessage(), e);
        }
    }
}
