package io.ledgerstamp.app.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.anchor.ksi.ConfiguredTrust;
import io.ledgerstamp.app.anchor.ksi.GatewayHealth;
import io.ledgerstamp.app.anchor.ksi.Gateways;
import io.ledgerstamp.app.anchor.ksi.VerifiedGateways;
import io.ledgerstamp.app.anchor.rfc3161.Authorities;
import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.KsiSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TrustSettings;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.evidence.internal.trust.SandboxMarks;
import io.ledgerstamp.internal.Futures;
import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.PublicationsFileSource;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** Each gateway and authority, and the trust in their answers. Each anchor is asked to stamp a random hash. */
final class AnchorChecks {
    private final Settings settings;
    private final Examination examination;
    private final Imprint trial =
            HashAlgorithm.SHA_256.hash(UUID.randomUUID().toString().getBytes(UTF_8));
    private final List<Duration> skews = new ArrayList<>();

    private AnchorChecks(Settings settings, Examination examination) {
        this.settings = settings;
        this.examination = examination;
    }

    /** Returns by how much our clock is ahead of the anchors' at worst, if any has answered. */
    static Optional<Duration> run(Settings settings, Examination examination) {
        AnchorChecks checks = new AnchorChecks(settings, examination);
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.KSI)) {
            examination.attempt("gateway", checks::gateways);
        }
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161)) {
            examination.attempt("authority", checks::authorities);
        }
        return checks.skews.stream().max(Comparator.comparing(Duration::abs));
    }

    private void gateways() {
        Duration patience = settings.get(KsiSettings.CONNECT_TIMEOUT).plus(settings.get(KsiSettings.RECEIVE_TIMEOUT));
        try (Gateways gateways = Gateways.open(settings)) {
            GatewayHealth health = gateways.probeAll(patience);
            for (GatewayHealth.Gateway gateway : health.gateways()) {
                String problem = gateway.problem();
                if (problem == null) {
                    examination.ok("gateway", "the " + gateway.service() + " " + gateway.url() + " accepts the login");
                } else {
                    examination.fail("gateway", problem);
                }
            }
            if (settings.find(KsiSettings.EXTENDER_URL).isEmpty()) {
                examination.warn(
                        "gateway",
                        KsiSettings.EXTENDER_URL
                                + " is not set, so no signature is extended, and the stores grow for ever");
            }
            examination.attempt("trust", () -> {
                Optional<PublicationsFileSource> publications = publications();
                if (health.canSign()) {
                    gateways.verified(publications).ifPresent(service -> sign(service, patience));
                }
            });
        }
    }

    private Optional<PublicationsFileSource> publications() {
        Optional<PublicationsFileSource> source = ConfiguredTrust.publications(settings);
        if (source.isEmpty()) {
            examination.warn(
                    "trust",
                    "signatures are checked only for consistency, and never extended; set " + TrustSettings.NAMED
                            + " or " + TrustSettings.PUBLICATIONS_URL);
            return source;
        }
        try {
            ConfiguredTrust.await(source.get(), "the publications file cannot be used: ");
        } catch (UnreachableException e) {
            throw new UnreachableException(
                    "%s; check %s, %s and %s"
                            .formatted(
                                    e.getMessage(),
                                    TrustSettings.PUBLICATIONS_URL,
                                    TrustSettings.TRUST_CERT,
                                    TrustSettings.CONSTRAINT),
                    e);
        }
        examination.ok("trust", "the publications file is signed by a publisher that you trust");
        return source;
    }

    private void sign(VerifiedGateways service, Duration patience) {
        try {
            KsiSignature signature = service.sign(trial, 0)
                    .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            skews.add(Duration.between(signature.signingTime(), Instant.now()));
        } catch (CompletionException e) {
            examination.fail(
                    "signing",
                    "no valid signature came: %s; check that %s and %s name the same service"
                            .formatted(
                                    Futures.describe(e), KsiSettings.AGGREGATOR_URL, TrustSettings.PUBLICATIONS_URL));
            return;
        }
        if (service.isSandbox()) {
            examination.warn("signing", "a trial signature verifies, but the sandbox's prove nothing to outsiders");
        } else {
            examination.ok("signing", "a trial signature verifies");
        }
    }

    private void authorities() {
        Instant soon = Instant.now().plus(settings.get(AnchorSettings.RENEW_BEFORE));
        new Authorities(settings).tryAll(trial.digest()).forEach((authority, token) -> {
            token.ifPresent(verdict ->
                    skews.add(Duration.between(verdict.evidence().token().latestTime(), Instant.now())));
            Instant validUntil = authority.validUntil();
            if (validUntil == null) {
                examination.fail(
                        "authority",
                        "%s; check %s and %s"
                                .formatted(authority.problem(), AnchorSettings.URLS, AnchorSettings.TRUST_FILE));
            } else if (token.filter(SandboxMarks::on).isPresent()) {
                examination.warn(
                        "authority",
                        authority.url() + " gives trusted tokens, but the sandbox's prove nothing to outsiders");
            } else if (validUntil.isBefore(soon)) {
                examination.warn(
                        "authority",
                        "%s gives tokens that last only until %s; add a lasting one to %s"
                                .formatted(authority.url(), validUntil, AnchorSettings.URLS));
            } else {
                examination.ok("authority", authority.url() + " gives trusted tokens, which last until " + validUntil);
            }
        });
    }
}
