package io.ledgerstamp.cli.signature;

import io.ledgerstamp.app.config.KsiSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.app.trust.CachingExtender;
import io.ledgerstamp.ksi.CalendarChain;
import io.ledgerstamp.ksi.Extender;
import io.ledgerstamp.ksi.KsiException;
import io.ledgerstamp.ksi.KsiFormatException;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.Policy;
import io.ledgerstamp.ksi.PublicationRecord;
import io.ledgerstamp.ksi.PublicationsFile;
import io.ledgerstamp.ksi.VerificationContext;
import io.ledgerstamp.ksi.VerificationResult;
import io.ledgerstamp.ksi.service.ExtendingService;
import io.ledgerstamp.ksi.service.ServiceException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Works out the extended form of a signature file, verified against the publications file. It writes nothing. */
final class FileExtension {
    enum Result {
        EXTENDED,
        /** It already rests on a publication in the file. */
        UNCHANGED,
        /** No publication covers it yet. */
        NOT_YET,
        NA,
        FAIL,
        PARSE
    }

    /** What came of one file. The signature is the verified, extended one, if there is one. */
    record Outcome(Result result, String message, Optional<KsiSignature> signature) {
        static Outcome refused(Result result, String message) {
            return new Outcome(result, message, Optional.empty());
        }
    }

    private final PublicationsFile publications;
    private final VerificationContext context;
    private final Extender extender;

    FileExtension(PublicationsFile publications, ExtendingService service) {
        this.publications = publications;
        this.context = VerificationContext.empty().withPublicationsFile(publications);
        this.extender = new CachingExtender((from, to) -> service.calendarChain(from, to, this::isPublished, null));
    }

    /** Throws if the extender is out of reach or refuses the login, since every other file would fare the same. */
    Outcome extend(byte[] bytes) {
        KsiSignature signature;
        try {
            signature = KsiSignature.parseUnverified(bytes);
        } catch (KsiFormatException e) {
            return Outcome.refused(Result.PARSE, String.valueOf(e.getMessage()));
        }
        VerificationResult before = signature.verify(Policy.PUBLICATIONS_FILE, context);
        if (before.status() != VerificationResult.Status.NA) {
            return outcome(Result.UNCHANGED, "already extended to ", signature, before);
        }
        Optional<PublicationRecord> publication = publications.firstPublicationFrom(signature.aggregationTime());
        if (publication.isEmpty()) {
            return Outcome.refused(
                    Result.NOT_YET,
                    "there is no publication since " + signature.signingTime() + ": try again after the next one");
        }
        try {
            KsiSignature extended =
                    signature.extendTo(publication.get(), extender).join();
            return outcome(
                    Result.EXTENDED, "extended to ", extended, extended.verify(Policy.PUBLICATIONS_FILE, context));
        } catch (CompletionException e) {
            return failure(e);
        }
    }

    private static Outcome outcome(Result ifOk, String words, KsiSignature signature, VerificationResult verified) {
        if (!verified.isOk()) {
            return Outcome.refused(
                    Result.valueOf(verified.status().name()),
                    verified.code().orElseThrow() + ", " + verified.message());
        }
        PublicationRecord publication = signature.publicationRecord().orElseThrow();
        return new Outcome(
                ifOk,
                words + "the publication of " + publication.publishedData().instant(),
                Optional.of(signature));
    }

    private static Outcome failure(CompletionException failure) {
        if (failure.getCause() instanceof ServiceException service) {
            return switch (service.reason()) {
                case UNREACHABLE, TIMEOUT ->
                    throw new UnreachableException(KsiSettings.EXTENDER_URL + ": " + service.getMessage(), service);
                case CREDENTIALS ->
                    throw new SettingException(KsiSettings.EXTENDER_USER + " and " + KsiSettings.EXTENDER_KEY + ": "
                            + service.getMessage());
                default -> Outcome.refused(Result.NA, "the extender gave no chain: " + service.getMessage());
            };
        }
        // The chain is known to be the published one, so it is the signature that does not fit.
        if (failure.getCause() instanceof KsiException mismatch) {
            return Outcome.refused(Result.FAIL, String.valueOf(mismatch.getMessage()));
        }
        throw failure;
    }

    /** Among several extenders, keeps a wrong chain from winning against the right one. */
    private CompletableFuture<Void> isPublished(CalendarChain chain) {
        boolean published = publications
                .publicationAt(chain.publicationTime())
                .filter(record -> record.publishedData().hash().equals(chain.root()))
                .isPresent();
        return published
                ? CompletableFuture.completedFuture(null)
                : CompletableFuture.failedFuture(new KsiException("its chain does not lead to the published hash"));
    }
}
