package io.ledgerstamp.ledger.signing;

import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.FieldType;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.ledger.internal.HashPrefix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Verifies the signatures that others add to a transaction on the XRP Ledger: batch signers, counterparty, sponsor. */
final class CoSigners {
    private static final int MAX_BATCH_MEMBERS = 8;
    private static final String BATCH_SIGNERS = "BatchSigners";

    private final Transaction transaction;
    private final StObject fields;
    private final Signatures signatures;
    private final List<CoSignature> verified = new ArrayList<>();

    /** One layout of the signed bytes: for a single signer, and for each of several before their own account. */
    private record Layout(String scheme, byte[] single, byte[] multi) {}

    private CoSigners(Transaction transaction, Signatures signatures) {
        this.transaction = transaction;
        this.fields = transaction.fields();
        this.signatures = signatures;
    }

    /** Whether the transaction can have co-signatures at all. They stand in objects and arrays, which most lack. */
    static boolean arePossible(StObject fields) {
        for (int i = 0; i < fields.size(); i++) {
            int type = fields.idAt(i) >>> 16;
            if (type == FieldType.OBJECT.code() || type == FieldType.ARRAY.code()) {
                return true;
            }
        }
        return false;
    }

    static List<CoSignature> verify(Transaction transaction, SigningData data, Signatures signatures)
            throws LedgerFormatException {
        CoSigners coSigners = new CoSigners(transaction, signatures);
        if (transaction.type().equals("Batch")) {
            coSigners.batch();
        }
        coSigners.party("Counterparty", data, HashPrefix.COUNTERPARTY_SINGLE, HashPrefix.COUNTERPARTY_MULTI);
        coSigners.party("Sponsor", data, HashPrefix.SPONSOR_SINGLE, HashPrefix.SPONSOR_MULTI);
        return List.copyOf(coSigners.verified);
    }

    private void party(String role, SigningData data, int singlePrefix, int multiPrefix) throws LedgerFormatException {
        String field = role + "Signature";
        StObject holder = fields.object(id(field, FieldType.OBJECT));
        if (holder == null) {
            return;
        }
        AccountId account = account(fields, role);
        if (account == null && role.equals("Sponsor")) {
            throw new LedgerFormatException(
                    Reason.FIELD_NOT_ALLOWED, "the transaction has a " + field + " but no Sponsor");
        }
        requireOnlySignatureFields(holder, false, field);
        // Until the amendment fixCleanup3_4_0 gave each role its own prefixes, all signed with the sender's.
        verifyAny(
                holder,
                account,
                field,
                List.of(
                        new Layout(role.toLowerCase(Locale.ROOT), data.single(singlePrefix), data.single(multiPrefix)),
                        new Layout("transaction", data.single(HashPrefix.SINGLE), data.single(HashPrefix.MULTI))));
    }

    private void batch() throws LedgerFormatException {
        List<StObject> members = fields.array(id("RawTransactions", FieldType.ARRAY));
        if (members.size() > MAX_BATCH_MEMBERS) {
            throw new LedgerFormatException(
                    Reason.TOO_LARGE,
                    "the Batch has " + members.size() + " members, and the limit is " + MAX_BATCH_MEMBERS);
        }
        List<StObject> entries = fields.array(id(BATCH_SIGNERS, FieldType.ARRAY));
        if (entries.isEmpty() && fields.has(id(BATCH_SIGNERS, FieldType.ARRAY))) {
            throw Signatures.badSigners("BatchSigners is empty");
        }
        List<AccountId> accounts = batchAccounts(entries, members);
        ByteSink contents = new ByteSink(256).int32(transaction.flags()).int32(members.size());
        members.forEach(
                member -> contents.bytes(Transaction.hashOf(member.toBytes()).bytes()));
        byte[] first = new ByteSink(256)
                .int32(HashPrefix.BATCH)
                .bytes(contents.toBytes())
                .toBytes();
        for (int i = 0; i < entries.size(); i++) {
            byte[] second = new ByteSink(256)
                    .int32(HashPrefix.BATCH)
                    .bytes(transaction.account().bytes())
                    .int32((int) transaction.sequenceOrTicket())
                    .bytes(contents.toBytes())
                    .bytes(accounts.get(i).bytes())
                    .toBytes();
            List<Layout> layouts =
                    List.of(new Layout("batch-v1.1", second, second), new Layout("batch-v1", first, first));
            verifyAny(entries.get(i), accounts.get(i), BATCH_SIGNERS, layouts);
        }
        if (verified.stream().map(CoSignature::scheme).distinct().count() > 1) {
            throw Signatures.badSigners("the BatchSigners mix two layouts, and a node takes only one");
        }
    }

    /**
     * The sender's signature does not cover BatchSigners, so the members must say who belongs there. Which of a member's
     * accounts has to sign changed between versions; any of them may, and one of Account and Delegate must.
     */
    private List<AccountId> batchAccounts(List<StObject> entries, List<StObject> members) throws LedgerFormatException {
        Set<AccountId> invited = new HashSet<>();
        for (StObject member : members) {
            Stream.of("Account", "Delegate", "Counterparty", "Sponsor")
                    .map(role -> account(member, role))
                    .filter(account -> account != null && !account.equals(transaction.account()))
                    .forEach(invited::add);
        }
        List<AccountId> accounts = new ArrayList<>();
        for (StObject entry : entries) {
            requireOnlySignatureFields(entry, true, BATCH_SIGNERS);
            AccountId account = entry.account(FieldIds.ACCOUNT);
            if (entry.id() != id("BatchSigner", FieldType.OBJECT) || account == null || !invited.remove(account)) {
                throw Signatures.badSigners(
                        "each of the BatchSigners must be an account of a member, other than the sender, and be there once");
            }
            accounts.add(account);
        }
        for (StObject member : members) {
            if (Stream.of(account(member, "Account"), account(member, "Delegate"))
                    .noneMatch(account -> transaction.account().equals(account) || accounts.contains(account))) {
                throw Signatures.badSigners("the account of a member of the Batch is not among the BatchSigners");
            }
        }
        return accounts;
    }

    /** @param account null for a counterparty that only the ledger knows, which is then named by its key */
    private void verifyAny(StObject holder, @Nullable AccountId account, String field, List<Layout> layouts)
            throws LedgerFormatException {
        for (int i = 0; i < layouts.size(); i++) {
            Layout layout = layouts.get(i);
            try {
                List<Signer> signers = Signatures.isMulti(holder)
                        ? signatures.multi(holder, null, layout.multi(), field)
                        : List.of(signatures.single(holder, orKeyOwner(account, holder), layout.single(), field));
                signers.forEach(signer -> verified.add(new CoSignature(field, layout.scheme(), signer)));
                return;
            } catch (LedgerFormatException e) {
                if (e.reason() != Reason.BAD_SIGNATURE || i == layouts.size() - 1) {
                    throw e;
                }
            }
        }
    }

    private static AccountId orKeyOwner(@Nullable AccountId account, StObject holder) {
        return account != null
                ? account
                : AccountId.ofPublicKey(Objects.requireNonNull(holder.value(FieldIds.SIGNING_PUB_KEY)));
    }

    private void requireOnlySignatureFields(StObject holder, boolean withAccount, String field)
            throws LedgerFormatException {
        for (int i = 0; i < holder.size(); i++) {
            int id = holder.idAt(i);
            if (id != FieldIds.SIGNING_PUB_KEY
                    && id != FieldIds.TXN_SIGNATURE
                    && id != FieldIds.SIGNERS
                    && !(withAccount && id == FieldIds.ACCOUNT)) {
                throw new LedgerFormatException(
                        Reason.FIELD_NOT_ALLOWED,
                        field + " does not take "
                                + transaction.definitions().field(id).name());
            }
        }
        if (!holder.has(FieldIds.SIGNING_PUB_KEY) && !holder.has(FieldIds.SIGNERS)) {
            throw new LedgerFormatException(Reason.NOT_SIGNED, field + " has neither a SigningPubKey nor Signers");
        }
    }

    private @Nullable AccountId account(StObject object, String name) {
        return object.account(id(name, FieldType.ACCOUNT));
    }

    private int id(String name, FieldType type) {
        return transaction.definitions().fieldId(name, type);
    }
}
