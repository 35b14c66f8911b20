package io.ledgerstamp.ledger.crypto;

import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.spec.InvalidKeySpecException;

/** Ed25519 on a security provider. Corretto and the JDK both check the equation without the cofactor, as nodes do. */
final class ProviderEd25519 implements Scheme {
    private static final String ALGORITHM = "Ed25519";

    private final String library;
    private final Provider provider;

    /** Neither engine is thread-safe. The process has one of these objects for each provider. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<Engines> engines = ThreadLocal.withInitial(this::newEngines);

    private record Engines(KeyFactory keys, Signature signatures) {}

    ProviderEd25519(String library, Provider provider) {
        this.library = library;
        this.provider = provider;
        engines.set(newEngines());
    }

    @Override
    public String library() {
        return library;
    }

    @Override
    public Key parse(byte[] publicKey) {
        try {
            PublicKey key = engines.get().keys().generatePublic(Ed25519Rules.keySpec(publicKey));
            return (data, signature) -> verify(key, data, signature);
        } catch (InvalidKeySpecException notAPoint) {
            return Key.INVALID;
        }
    }

    private boolean verify(PublicKey key, byte[] data, byte[] signature) {
        Signature engine = engines.get().signatures();
        try {
            engine.initVerify(key);
            engine.update(data);
            return engine.verify(signature);
        } catch (InvalidKeyException | SignatureException notAPoint) {
            // An engine that failed midway may still hold the data.
            engines.remove();
            return false;
        }
    }

    private Engines newEngines() {
        try {
            KeyFactory keys = provider.getService("KeyFactory", ALGORITHM) == null
                    ? KeyFactory.getInstance(ALGORITHM)
                    : KeyFactory.getInstance(ALGORITHM, provider);
            return new Engines(keys, Signature.getInstance(ALGORITHM, provider));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(library + " has no " + ALGORITHM, e);
        }
    }
}
