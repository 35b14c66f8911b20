package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.internal.AmountFormat;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Digests;
import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.ledger.internal.IssueFormat;
import io.ledgerstamp.ledger.internal.KeySpace;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keylets that a transaction names, for when it comes without metadata. They are computed as the ledger computes
 * them, but a name does not say that the object exists: the transaction may have failed, or never been submitted.
 */
public final class NamedKeylets {
    private static final byte[] ABSENT = {};
    private static final int MAX_TICKETS = 250;
    private static final List<String> ACCOUNT_FIELDS = List.of("Destination", "Owner", "Holder", "Delegate", "Sponsor");

    /** Fields that hold the key of an object, or several, and that object's type. */
    private static final Map<String, String> KEY_FIELDS = Map.ofEntries(
            Map.entry("CheckID", "Check"),
            Map.entry("Channel", "PayChannel"),
            Map.entry("EscrowID", "Escrow"),
            Map.entry("OfferID", "Offer"),
            Map.entry("NFTokenBuyOffer", "NFTokenOffer"),
            Map.entry("NFTokenSellOffer", "NFTokenOffer"),
            Map.entry("NFTokenOffers", "NFTokenOffer"),
            Map.entry("URITokenID", "URIToken"),
            Map.entry("URITokenIDs", "URIToken"),
            Map.entry("CredentialIDs", "Credential"),
            Map.entry("DomainID", "PermissionedDomain"),
            Map.entry("VaultID", "Vault"),
            Map.entry("LoanBrokerID", "LoanBroker"),
            Map.entry("LoanID", "Loan"));

    private final Transaction transaction;
    private final Definitions definitions;
    private final StObject fields;
    private final byte[] sender;
    private final Set<Keylet> named = new LinkedHashSet<>();

    private NamedKeylets(Transaction transaction) {
        this.transaction = transaction;
        definitions = transaction.definitions();
        fields = transaction.fields();
        sender = transaction.account().bytes();
    }

    /** Each keylet once, with the action NAMED. A field that is missing or unfit names nothing. */
    public static List<AffectedKeylet> of(Transaction transaction) {
        NamedKeylets keylets = new NamedKeylets(transaction);
        keylets.accountsAndKeys();
        keylets.trustLines();
        keylets.byType();
        if (transaction.definitions().network() == Network.XAHAU) {
            keylets.onXahau();
        } else {
            keylets.onXrpl();
        }
        return keylets.named.stream()
                .map(keylet -> new AffectedKeylet(keylet, AffectedKeylet.Action.NAMED))
                .toList();
    }

    private void accountsAndKeys() {
        if (!transaction.account().equals(AccountId.ZERO)) {
            derive("AccountRoot", KeySpace.ACCOUNT, sender);
        }
        derive("Ticket", KeySpace.TICKET, sender, value("TicketSequence"));
        for (int i = 0; i < fields.size(); i++) {
            String name = definitions.field(fields.idAt(i)).name();
            String type = KEY_FIELDS.get(name);
            if (type != null) {
                addKeys(type, value(name));
            } else if (ACCOUNT_FIELDS.contains(name) && !transaction.type().equals("XChainAccountCreateCommit")) {
                // That one's Destination is an account on the other chain.
                derive("AccountRoot", KeySpace.ACCOUNT, value(name));
            }
        }
    }

    private void trustLines() {
        AccountId account = transaction.account();
        switch (transaction.type()) {
            case "TrustSet" -> trustLine(account, "LimitAmount");
            case "Payment" -> {
                trustLine(account, value("SendMax").length == 0 ? "Amount" : "SendMax");
                trustLine(fields.account(FieldIds.DESTINATION), "Amount");
            }
            case "OfferCreate" -> {
                trustLine(account, "TakerPays");
                trustLine(account, "TakerGets");
            }
            case "CheckCash" -> trustLine(account, value("Amount").length == 0 ? "DeliverMin" : "Amount");
            case "Clawback" -> trustLine(account, "Amount");
            default -> {}
        }
    }

    private void byType() {
        switch (transaction.type()) {
            case "OfferCreate" -> {
                derive("Offer", KeySpace.OFFER, sender, sequence());
                derive("Offer", KeySpace.OFFER, sender, value("OfferSequence"));
            }
            case "OfferCancel" -> derive("Offer", KeySpace.OFFER, sender, value("OfferSequence"));
            case "EscrowCreate" -> derive("Escrow", KeySpace.ESCROW, sender, sequence());
            case "EscrowFinish", "EscrowCancel" ->
                derive("Escrow", KeySpace.ESCROW, value("Owner"), value("OfferSequence"));
            case "CheckCreate" -> derive("Check", KeySpace.CHECK, sender, sequence());
            case "PaymentChannelCreate" ->
                derive("PayChannel", KeySpace.PAYMENT_CHANNEL, sender, value("Destination"), sequence());
            case "TicketCreate" -> tickets();
            case "SignerListSet" -> derive("SignerList", KeySpace.SIGNER_LIST, sender, KeySpace.uint32(0));
            case "DepositPreauth" ->
                derive("DepositPreauth", KeySpace.DEPOSIT_PREAUTH, sender, valueOr("Authorize", value("Unauthorize")));
            case "NFTokenCreateOffer", "NFTokenMint" -> {
                if (fields.has(FieldIds.AMOUNT)) {
                    derive("NFTokenOffer", KeySpace.NFT_OFFER, sender, sequence());
                }
            }
            case "EnableAmendment" -> derive("Amendments", KeySpace.AMENDMENTS);
            case "SetFee" -> derive("FeeSettings", KeySpace.FEE_SETTINGS);
            case "UNLModify" -> derive("NegativeUNL", KeySpace.NEGATIVE_UNL);
            default -> {}
        }
    }

    private void onXrpl() {
        byte[] issuance = value("MPTokenIssuanceID");
        derive("MPTokenIssuance", KeySpace.MPT_ISSUANCE, issuance);
        switch (transaction.type()) {
            case "MPTokenIssuanceCreate" -> derive("MPTokenIssuance", KeySpace.MPT_ISSUANCE, sequence(), sender);
            case "MPTokenAuthorize" -> {
                byte[] issuanceKey = issuance.length == 0
                        ? ABSENT
                        : KeySpace.MPT_ISSUANCE.key(issuance).bytes();
                derive("MPToken", KeySpace.MPT_HOLDING, issuanceKey, valueOr("Holder", sender));
            }
            case "DIDSet", "DIDDelete" -> derive("DID", KeySpace.DID, sender);
            case "OracleSet", "OracleDelete" -> derive("Oracle", KeySpace.ORACLE, sender, value("OracleDocumentID"));
            case "CredentialCreate", "CredentialAccept", "CredentialDelete" ->
                derive(
                        "Credential",
                        KeySpace.CREDENTIAL,
                        valueOr("Subject", sender),
                        valueOr("Issuer", sender),
                        value("CredentialType"));
            case "DelegateSet" -> derive("Delegate", KeySpace.DELEGATE, sender, value("Authorize"));
            case "VaultCreate" -> derive("Vault", KeySpace.VAULT, sender, sequence());
            case "PermissionedDomainSet" ->
                createdUnlessNamed("DomainID", "PermissionedDomain", KeySpace.PERMISSIONED_DOMAIN);
            case "LoanBrokerSet" -> createdUnlessNamed("LoanBrokerID", "LoanBroker", KeySpace.LOAN_BROKER);
            case "AMMCreate" -> pool(issueOf("Amount"), issueOf("Amount2"));
            default -> pool(value("Asset"), value("Asset2"));
        }
    }

    private void onXahau() {
        switch (transaction.type()) {
            case "URITokenMint" -> derive("URIToken", KeySpace.URI_TOKEN, sender, value("URI"));
            case "Remit" -> {
                StObject mint = fields.object(definitions.fieldId("MintURIToken", FieldType.OBJECT));
                derive("URIToken", KeySpace.URI_TOKEN, sender, mint == null ? ABSENT : value(mint, "URI"));
            }
            case "SetHook" -> hooks();
            case "UNLReport" -> derive("UNLReport", KeySpace.UNL_REPORT);
            default -> {}
        }
        if (fields.has(FieldIds.EMIT_DETAILS)) {
            byte[] emitted = transaction.type().equals("EmitFailure")
                    ? value("TransactionHash")
                    : transaction.hash().bytes();
            derive("EmittedTxn", KeySpace.EMITTED_TRANSACTION, emitted);
        }
    }

    /** Paid for with a ticket, new tickets are numbered from the account's Sequence, which only the ledger knows. */
    private void tickets() {
        long sequence = fields.uint(FieldIds.SEQUENCE, 0);
        long count = fields.uint(definitions.fieldId("TicketCount", FieldType.UINT32), 0);
        for (int i = 1; sequence != 0 && count <= MAX_TICKETS && i <= count; i++) {
            derive("Ticket", KeySpace.TICKET, sender, KeySpace.uint32(sequence + i));
        }
    }

    private void hooks() {
        derive("Hook", KeySpace.HOOK, sender);
        for (StObject hook : fields.array(definitions.fieldId("Hooks", FieldType.ARRAY))) {
            byte[] code = value(hook, "CreateCode");
            derive(
                    "HookDefinition",
                    KeySpace.HOOK_DEFINITION,
                    code.length == 0 ? value(hook, "HookHash") : Digests.sha512Half(code));
        }
    }

    /** An AMM's key takes its two Issues in order, each as issuer and then currency. Pools of MPTs are left out. */
    private void pool(byte[] one, byte[] other) {
        if (one.length == 0 || other.length == 0 || Math.max(one.length, other.length) > IssueFormat.ISSUED_BYTES) {
            return;
        }
        ByteSink parts = new ByteSink(2 * IssueFormat.ISSUED_BYTES);
        Stream.of(one, other)
                .map(issue -> Arrays.copyOf(issue, IssueFormat.ISSUED_BYTES))
                .sorted(Arrays::compareUnsigned)
                .forEach(issue ->
                        parts.bytes(issue, Currency.BYTES, issue.length).bytes(issue, 0, Currency.BYTES));
        derive("AMM", KeySpace.AMM, parts.toBytes());
    }

    private byte[] issueOf(String amountField) {
        byte[] amount = value(amountField);
        return amount.length == 0 || amount.length == AmountFormat.MPT_BYTES
                ? ABSENT
                : Arrays.copyOfRange(amount, AmountFormat.NATIVE_BYTES, AmountFormat.ISSUED_BYTES);
    }

    private void createdUnlessNamed(String keyField, String type, KeySpace space) {
        if (value(keyField).length == 0) {
            derive(type, space, sender, sequence());
        }
    }

    private void trustLine(@Nullable AccountId holder, String amountField) {
        Amount amount = fields.amount(definitions.fieldId(amountField, FieldType.AMOUNT));
        if (holder != null
                && amount instanceof Amount.Issued issued
                && !issued.issuer().equals(holder)) {
            add("RippleState", KeySpace.trustLine(holder, issued.issuer(), issued.currency()));
        }
    }

    /** What numbers a new object. An emitted transaction has no sequence number, so Xahau takes its hash. */
    private byte[] sequence() {
        return definitions.network() == Network.XAHAU && fields.has(FieldIds.EMIT_DETAILS)
                ? transaction.hash().bytes()
                : KeySpace.uint32(transaction.sequenceOrTicket());
    }

    /** Names nothing if a part is missing. */
    private void derive(String type, KeySpace space, byte[]... parts) {
        if (Stream.of(parts).allMatch(part -> part.length > 0)) {
            add(type, space.key(parts));
        }
    }

    private void addKeys(String type, byte[] keys) {
        for (int at = 0; at + Hash256.BYTES <= keys.length; at += Hash256.BYTES) {
            add(type, Hash256.read(keys, at));
        }
    }

    /** A key of zero is how a transaction clears a reference. */
    private void add(String type, Hash256 key) {
        if (!key.equals(Hash256.ZERO)) {
            definitions.ledgerEntryTypes().code(type).ifPresent(code -> named.add(new Keylet(code, key)));
        }
    }

    private byte[] valueOr(String name, byte[] absent) {
        byte[] value = value(name);
        return value.length == 0 ? absent : value;
    }

    private byte[] value(String name) {
        return value(fields, name);
    }

    private byte[] value(StObject object, String name) {
        return definitions.field(name).map(field -> object.value(field.id())).orElse(ABSENT);
    }
}
