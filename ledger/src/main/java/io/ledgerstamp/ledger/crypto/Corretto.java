package io.ledgerstamp.ledger.crypto;

import java.security.Provider;

/** Loads the Amazon Corretto Crypto Provider by name, since its jar exists only for some platforms. */
final class Corretto {
    private static final String PROVIDER = "com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider";

    /** With its own key factory the provider keeps keys in native form; otherwise it converts them at each use. */
    private static final String OWN_KEYS = "com.amazon.corretto.crypto.provider.registerEdKeyFactory";

    private Corretto() {}

    /** The provider is used directly and never installed, so the rest of the process keeps its own. */
    static Scheme load() {
        System.getProperties().putIfAbsent(OWN_KEYS, "true");
        try {
            Class<?> type = Class.forName(PROVIDER);
            Provider provider = (Provider) type.getField("INSTANCE").get(null);
            if (type.getMethod("getLoadingError").invoke(provider) instanceof Throwable failure) {
                throw new IllegalStateException("Corretto did not load", failure);
            }
            return new ProviderEd25519("Corretto", provider);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Corretto is not on the class path", e);
        }
    }
}
