package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.batch.SignedTree;
import io.ledgerstamp.evidence.internal.round.AnchoredRound;
import io.ledgerstamp.evidence.internal.timestamp.EvidenceRecord;
import io.ledgerstamp.evidence.internal.timestamp.TimeStampVerdict;
import io.ledgerstamp.evidence.internal.trust.PolicyName;
import io.ledgerstamp.evidence.internal.trust.SandboxMarks;
import io.ledgerstamp.evidence.internal.trust.SignatureVerifier;
import io.ledgerstamp.evidence.internal.trust.SigningTerms;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.VerificationResult;
import io.ledgerstamp.ksi.VerificationResult.Status;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Verifies the signatures of batches and the tokens of rounds, and remembers who made them. */
public final class SignatureCheck {
    private static final int MAX_SIGNERS_LISTED = 20;

    /** The reason is empty for OK. */
    public record Verdict(Status status, String reason) {
        static final Verdict OK = new Verdict(Status.OK, "");
    }

    private final SignatureVerifier verifier;
    private final SigningTerms terms;
    private final Set<String> signers = new TreeSet<>();
    private final Set<String> authorities = new TreeSet<>();
    private boolean sawSandbox;
    private @Nullable String tokenDoubt;
    private long doubtedRound = -1;

    public SignatureCheck(SignatureVerifier verifier, SigningTerms terms) {
        this.verifier = verifier;
        this.terms = terms;
    }

    public PolicyName policy() {
        return verifier.policy();
    }

    /** Who had the batches signed. At most the first few. */
    public List<String> signers() {
        return List.copyOf(signers);
    }

    /** Whose tokens were verified. At most the first few. */
    List<String> authorities() {
        return List.copyOf(authorities);
    }

    /** Why the first round that gave no verdict gave none. */
    Optional<String> tokenDoubt() {
        return Optional.ofNullable(tokenDoubt);
    }

    /** Whether the user trusts anybody. Otherwise signatures are checked only for consistency. */
    public boolean hasTrust() {
        return policy() != PolicyName.INTERNAL || verifier.trustsAuthorities();
    }

    boolean trustsOnlyTokens() {
        return policy() == PolicyName.INTERNAL && hasTrust();
    }

    /** Whether the first is valid under the trusted authorities, and for longer than the second. */
    public boolean outlasts(EvidenceRecord one, EvidenceRecord other) {
        TimeStampVerdict first = verifier.authorities().verify(one, null);
        Instant otherUntil = verifier.authorities().verify(other, null).validUntil();
        return first.isOk() && (otherUntil == null || otherUntil.isBefore(Objects.requireNonNull(first.validUntil())));
    }

    /** Whether a token can stand in for a KSI signature. Anybody can get one, so not where a signer is demanded. */
    boolean takesTokens() {
        return terms.signers().isEmpty();
    }

    public boolean sawSandbox() {
        return sawSandbox;
    }

    /** Holds a signature against the trust anchor. What it is a signature of is left to the caller. */
    public Verdict check(KsiSignature signature) {
        VerificationResult result = verifier.verify(signature, null);
        if (result.status() == Status.NA && verifier.hasExtender()) {
            // A signature under an unknown key gives no verdict, but the calendar can show that it is forged.
            VerificationResult byCalendar =
                    verifier.withPolicy(PolicyName.CALENDAR).verify(signature, null);
            result = byCalendar.status() == Status.FAIL ? byCalendar : result;
        }
        return result.isOk() ? Verdict.OK : new Verdict(result.status(), result.toString());
    }

    /** The verdicts on a round's tokens, the best first. */
    List<TimeStampVerdict> check(AnchoredRound round) {
        List<TimeStampVerdict> tokens = round.verify(verifier.authorities());
        for (TimeStampVerdict token : tokens) {
            if (token.isOk() && authorities.size() < MAX_SIGNERS_LISTED) {
                token.authority().ifPresent(authorities::add);
            }
            sawSandbox |= SandboxMarks.on(token);
        }
        if (round.number() == doubtedRound) {
            tokenDoubt = null;
        }
        if (tokenDoubt == null && tokens.get(0).status() == Status.NA) {
            doubtedRound = round.number();
            tokenDoubt = "round " + round.number() + ": " + tokens.get(0).message();
        }
        return tokens;
    }

    /** The batch has already held each signature against its tree's root. */
    AnchorVerdict check(SignedBatch batch) {
        Verdict verdict = checkTrees(batch);
        // Whoever trusts an authority must not be told that a batch is sound which anybody could have signed.
        return verdict.status() == Status.OK && trustsOnlyTokens()
                ? new AnchorVerdict(
                        Status.NA, "no KSI service is trusted, and no token that holds covers it", batch.signingTime())
                : new AnchorVerdict(verdict.status(), verdict.reason(), batch.signingTime());
    }

    private Verdict checkTrees(SignedBatch batch) {
        Verdict worst = Verdict.OK;
        for (SignedTree tree : batch.trees()) {
            Verdict verdict = check(tree.signature());
            if (verdict.status() == Status.FAIL) {
                return verdict;
            }
            Optional<String> stranger = terms.wrongSigner(tree.signature());
            if (stranger.isPresent()) {
                return new Verdict(Status.FAIL, stranger.get());
            }
            worst = verdict.status() == Status.NA ? verdict : worst;
            noteSigner(tree.signature());
        }
        return worst;
    }

    /** Several threads check batches at once. */
    private synchronized void noteSigner(KsiSignature signature) {
        if (signers.size() < MAX_SIGNERS_LISTED && !trustsOnlyTokens()) {
            signers.add(SigningTerms.signerOf(signature));
        }
        sawSandbox |= SandboxMarks.on(signature);
    }
}
