package io.ledgerstamp.bench;

import fr.acinq.secp256k1.Secp256k1;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.hook.Hooks;
import io.ledgerstamp.ledger.internal.Digests;
import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.ledger.internal.HashPrefix;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;

/**
 * The floor: nothing but the call into libsecp256k1 or Corretto. Keys are parsed, signatures decoded and ECDSA's digest
 * taken beforehand. Where a native library is missing it fails, as a fallback would be no floor.
 */
final class BareSignatures {
    private static final String CORRETTO = "com.amazon.corretto.crypto.provider.";
    private static final String ED25519 = "Ed25519";
    private static final String X509_PREFIX = "302A300506032B6570032100";
    private static final byte ED25519_MARK = (byte) 0xED;

    private final Secp256k1 secp256k1 = Secp256k1.get();
    private final Map<String, PublicKey> edKeys = new HashMap<>();
    private final Map<String, byte[]> ecKeys = new HashMap<>();
    private final KeyFactory edKeyFactory;
    private final Signature edVerifier;

    BareSignatures() throws GeneralSecurityException, ReflectiveOperationException {
        System.setProperty(CORRETTO + "registerEdKeyFactory", "true");
        Provider corretto = (Provider) Class.forName(CORRETTO + "AmazonCorrettoCryptoProvider")
                .getField("INSTANCE")
                .get(null);
        edKeyFactory = KeyFactory.getInstance(ED25519, corretto);
        edVerifier = Signature.getInstance(ED25519, corretto);
    }

    /** Verifies every signature of the transaction. */
    Callable<Boolean> checkOf(byte[] blob) throws GeneralSecurityException {
        StObject fields;
        try {
            fields = StObject.parse(blob);
        } catch (LedgerFormatException e) {
            throw new IllegalArgumentException(e);
        }
        if (!fields.has(FieldIds.SIGNERS)) {
            byte[] signed = Hooks.stoErase(blob, FieldIds.TXN_SIGNATURE).orElseThrow();
            return checkOf(fields, join(HashPrefix.SINGLE, signed, new byte[0]));
        }
        byte[] signed = Hooks.stoErase(blob, FieldIds.SIGNERS).orElseThrow();
        List<Callable<Boolean>> each = new ArrayList<>();
        for (StObject signer : fields.array(FieldIds.SIGNERS)) {
            byte[] account =
                    Objects.requireNonNull(signer.account(FieldIds.ACCOUNT)).bytes();
            each.add(checkOf(signer, join(HashPrefix.MULTI, signed, account)));
        }
        return () -> {
            boolean valid = true;
            for (Callable<Boolean> check : each) {
                valid &= check.call();
            }
            return valid;
        };
    }

    private Callable<Boolean> checkOf(StObject holder, byte[] data) throws GeneralSecurityException {
        byte[] key = Objects.requireNonNull(holder.value(FieldIds.SIGNING_PUB_KEY));
        byte[] signature = Objects.requireNonNull(holder.value(FieldIds.TXN_SIGNATURE));
        String keyHex = HexFormat.of().formatHex(key);
        if (key[0] != ED25519_MARK) {
            byte[] parsed = ecKeys.computeIfAbsent(keyHex, unused -> secp256k1.pubkeyParse(key));
            byte[] compact = secp256k1.signatureNormalize(signature).getFirst();
            byte[] digest = Digests.sha512Half(data);
            return () -> secp256k1.verify(compact, digest, parsed);
        }
        if (!edKeys.containsKey(keyHex)) {
            byte[] encoded = HexFormat.of().parseHex(X509_PREFIX + keyHex.substring(2));
            edKeys.put(keyHex, edKeyFactory.generatePublic(new X509EncodedKeySpec(encoded)));
        }
        PublicKey parsed = edKeys.get(keyHex);
        return () -> {
            edVerifier.initVerify(parsed);
            edVerifier.update(data);
            return edVerifier.verify(signature);
        };
    }

    private static byte[] join(int prefix, byte[] signed, byte[] suffix) {
        return ByteBuffer.allocate(Integer.BYTES + signed.length + suffix.length)
                .putInt(prefix)
                .put(signed)
                .put(suffix)
                .array();
    }
}
