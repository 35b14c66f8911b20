package io.ledgerstamp.app.history;

import io.ledgerstamp.app.batch.SignedBatch;
import io.ledgerstamp.app.batch.SignedTree;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TrustSettings;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.app.gateway.Gateways;
import io.ledgerstamp.app.trust.PolicyName;
import io.ledgerstamp.app.trust.SandboxMarks;
import io.ledgerstamp.app.trust.Trust;
import io.ledgerstamp.app.trust.Verifier;
import io.ledgerstamp.ksi.Identity;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.PublicationsFile;
import io.ledgerstamp.ksi.PublicationsFileSource;
import io.ledgerstamp.ksi.VerificationResult;
import io.ledgerstamp.ksi.VerificationResult.Status;
import io.ledgerstamp.ksi.service.ExtendingService;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;

/** Verifies the signatures of batches under the strongest policy that the settings allow. */
public final class SignatureCheck implements AutoCloseable {
    private static final int MAX_SIGNERS_LISTED = 20;

    /** An extender that has gone costs a time-out for each batch. After this much waiting in vain, it is given up. */
    private static final Duration MAX_WASTED = Duration.ofSeconds(60);

    record Verdict(Status status, String reason) {}

    private final Optional<PublicationsFileSource> source;
    private final Optional<PublicationsFile> publications;
    private final Optional<ExtendingService> extender;
    private final List<String> allowedSigners;
    private final Set<String> signers = new TreeSet<>();
    private Verifier verifier;
    private Duration wasted = Duration.ZERO;
    private boolean sawSandbox;

    /**
     * Fetches the publications file, if one is configured.
     *
     * @param allowedSigners whole identities as {@link #signers} gives them; empty for any
     */
    public SignatureCheck(Settings settings, List<String> allowedSigners) {
        this.allowedSigners = List.copyOf(allowedSigners);
        source = Trust.publications(settings);
        publications = source.map(SignatureCheck::fetch);
        extender = Gateways.openExtending(settings);
        verifier = Verifier.of(source, extender);
    }

    public PolicyName policy() {
        return verifier.policy();
    }

    public Optional<PublicationsFile> publications() {
        return publications;
    }

    /** Who had the batches signed, each from the highest aggregator down. At most the first few. */
    public List<String> signers() {
        return List.copyOf(signers);
    }

    public boolean sawSandbox() {
        return sawSandbox;
    }

    @Override
    public void close() {
        extender.ifPresent(ExtendingService::close);
    }

    /** The batch has already held each signature against its tree's root. */
    Verdict check(SignedBatch batch) {
        Verdict verdict = new Verdict(Status.OK, "");
        for (SignedTree tree : batch.trees()) {
            VerificationResult result = verify(tree.signature());
            if (result.status() == Status.FAIL) {
                return new Verdict(Status.FAIL, result.toString());
            }
            String signer = tree.signature().identities().stream()
                    .map(Identity::clientId)
                    .collect(Collectors.joining(" :: "));
            if (!allowedSigners.isEmpty() && !allowedSigners.contains(signer)) {
                return new Verdict(Status.FAIL, "it was made for '" + signer + "', who is not an expected signer");
            }
            if (!result.isOk()) {
                verdict = new Verdict(Status.NA, result.toString());
            }
            if (signers.size() < MAX_SIGNERS_LISTED) {
                signers.add(signer);
            }
            sawSandbox |= SandboxMarks.on(tree.signature());
        }
        return verdict;
    }

    private VerificationResult verify(KsiSignature signature) {
        Instant start = Instant.now();
        VerificationResult result = verifier.verify(signature, null, 0);
        if (result.status() != Status.NA || extender.isEmpty() || wasted.compareTo(MAX_WASTED) > 0) {
            return result;
        }
        // A signature under an unknown key gives no verdict, but the calendar can show that it is forged.
        VerificationResult byCalendar = verifier.withPolicy(PolicyName.CALENDAR).verify(signature, null, 0);
        if (byCalendar.status() == Status.NA) {
            wasted = wasted.plus(Duration.between(start, Instant.now()));
        }
        if (wasted.compareTo(MAX_WASTED) > 0) {
            verifier = Verifier.of(source, Optional.empty()).withPolicy(verifier.policy());
        }
        return byCalendar.status() == Status.FAIL ? byCalendar : result;
    }

    private static PublicationsFile fetch(PublicationsFileSource source) {
        try {
            return source.get().join();
        } catch (CompletionException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new UnreachableException(TrustSettings.PUBLICATIONS_URL + ": " + cause.getMessage(), e);
        }
    }
}
