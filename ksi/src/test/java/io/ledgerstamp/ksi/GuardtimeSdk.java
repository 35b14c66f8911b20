package io.ledgerstamp.ksi;

import com.guardtime.ksi.SignatureReader;
import com.guardtime.ksi.SignatureVerifier;
import com.guardtime.ksi.exceptions.KSIException;
import com.guardtime.ksi.hashing.DataHash;
import com.guardtime.ksi.publication.PublicationData;
import com.guardtime.ksi.unisignature.verifier.policies.ContextAwarePolicy;
import com.guardtime.ksi.unisignature.verifier.policies.ContextAwarePolicyAdapter;
import java.util.Arrays;
import java.util.List;

/** The second opinion: Guardtime's own Java SDK. */
final class GuardtimeSdk {
    private GuardtimeSdk() {}

    static boolean isConsistent(byte[] signature, Imprint document) throws KSIException {
        return accepts(signature, document, ContextAwarePolicyAdapter.createInternalPolicy());
    }

    static boolean leadsTo(byte[] signature, Imprint document, String publicationString) throws KSIException {
        return accepts(
                signature,
                document,
                ContextAwarePolicyAdapter.createUserProvidedPublicationPolicy(new PublicationData(publicationString)));
    }

    static List<String> identities(byte[] signature) throws KSIException {
        return Arrays.stream(new SignatureReader().read(signature).getAggregationHashChainIdentity())
                .map(com.guardtime.ksi.unisignature.Identity::getDecodedClientId)
                .toList();
    }

    private static boolean accepts(byte[] signature, Imprint document, ContextAwarePolicy policy) throws KSIException {
        return new SignatureVerifier()
                .verify(new SignatureReader().read(signature), new DataHash(document.toBytes()), policy)
                .isOk();
    }
}
