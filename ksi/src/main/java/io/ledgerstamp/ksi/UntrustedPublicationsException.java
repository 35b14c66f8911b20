package io.ledgerstamp.ksi;

/** A well-formed publications file whose signature is wrong, or whose signer is not the one that is trusted. */
public final class UntrustedPublicationsException extends KsiException {
    UntrustedPublicationsException(String reason) {
        super("the publications file is not trusted: " + reason);
    }
}
