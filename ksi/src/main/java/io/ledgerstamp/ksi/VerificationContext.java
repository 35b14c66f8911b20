package io.ledgerstamp.ksi;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The document and the trust material for a verification. Immutable: each {@code with} gives a changed copy. */
public final class VerificationContext {
    private static final VerificationContext EMPTY = new VerificationContext(null, 0, null, null, null, false);

    private final @Nullable Imprint documentHash;
    private final int level;
    private final @Nullable Supplier<CompletableFuture<PublicationsFile>> file;
    private final @Nullable PublishedData publication;
    private final @Nullable Extender extender;
    private final boolean extendingAllowed;

    private VerificationContext(
            @Nullable Imprint documentHash,
            int level,
            @Nullable Supplier<CompletableFuture<PublicationsFile>> file,
            @Nullable PublishedData publication,
            @Nullable Extender extender,
            boolean extendingAllowed) {
        this.documentHash = documentHash;
        this.level = level;
        this.file = file;
        this.publication = publication;
        this.extender = extender;
        this.extendingAllowed = extendingAllowed;
    }

    public static VerificationContext empty() {
        return EMPTY;
    }

    /** The hash that the signature must be for. Without it, nothing ties the signature to a document. */
    public VerificationContext withDocumentHash(Imprint hash) {
        return new VerificationContext(hash, level, file, publication, extender, extendingAllowed);
    }

    /** The level of the signed hash, where it is the root of a local tree. */
    public VerificationContext withLevel(int inputLevel) {
        return new VerificationContext(
                documentHash, AggregationChain.requireLevel(inputLevel), file, publication, extender, extendingAllowed);
    }

    public VerificationContext withPublicationsFile(PublicationsFile trusted) {
        return withFile(() -> CompletableFuture.completedFuture(trusted));
    }

    /** Takes the file from the source when a policy needs it, which may wait for a download. */
    public VerificationContext withPublicationsFile(PublicationsFileSource source) {
        return withFile(source::get);
    }

    /** A publication that the caller trusts: see {@link PublishedData#fromPublicationString}. */
    public VerificationContext withPublication(PublishedData trusted) {
        return new VerificationContext(documentHash, level, file, trusted, extender, extendingAllowed);
    }

    /** The extender for the calendar policy and, where extending is allowed, for the publication policies. */
    public VerificationContext withExtender(Extender service) {
        return new VerificationContext(documentHash, level, file, publication, service, extendingAllowed);
    }

    /** Whether the publication policies may ask the extender for the chain to a publication. Off at first. */
    public VerificationContext withExtendingAllowed(boolean allowed) {
        return new VerificationContext(documentHash, level, file, publication, extender, allowed);
    }

    private VerificationContext withFile(Supplier<CompletableFuture<PublicationsFile>> supplier) {
        return new VerificationContext(documentHash, level, supplier, publication, extender, extendingAllowed);
    }

    Optional<Imprint> documentHash() {
        return Optional.ofNullable(documentHash);
    }

    int level() {
        return level;
    }

    Optional<CompletableFuture<PublicationsFile>> publicationsFile() {
        return Optional.ofNullable(file).map(Supplier::get);
    }

    Optional<PublishedData> publication() {
        return Optional.ofNullable(publication);
    }

    Optional<Extender> extender() {
        return Optional.ofNullable(extender);
    }

    boolean extendingAllowed() {
        return extendingAllowed;
    }
}
