package io.ledgerstamp.ledger.json;

import io.ledgerstamp.ledger.CodeTable;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Field;
import io.ledgerstamp.ledger.internal.FieldIds;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The integer fields that a node writes as a name, or in another base than their type's. */
final class Notation {
    private static final Set<String> DECIMAL_UINT64 =
            Set.of("MaximumAmount", "OutstandingAmount", "MPTAmount", "LockedAmount", "ConfidentialOutstandingAmount");

    /** A permission is a transaction type's code plus one, or one of these, which are numbered in this order. */
    private static final List<String> GRANULAR_PERMISSIONS = List.of(
            "TrustlineAuthorize",
            "TrustlineFreeze",
            "TrustlineUnfreeze",
            "AccountDomainSet",
            "AccountEmailHashSet",
            "AccountMessageKeySet",
            "AccountTransferRateSet",
            "AccountTickSizeSet",
            "PaymentMint",
            "PaymentBurn",
            "MPTokenIssuanceLock",
            "MPTokenIssuanceUnlock");

    private static final int FIRST_GRANULAR_PERMISSION = 65_537;

    private final Definitions definitions;
    private final int permissionId;

    Notation(Definitions definitions) {
        this.definitions = definitions;
        permissionId = definitions.field("PermissionValue").map(Field::id).orElse(0);
    }

    static boolean isDecimal(Field uint64) {
        return DECIMAL_UINT64.contains(uint64.name());
    }

    Optional<String> name(Field field, int code) {
        if (field.id() != permissionId) {
            CodeTable table = table(field);
            return table == null ? Optional.empty() : table.name(code);
        }
        int granular = code - FIRST_GRANULAR_PERMISSION;
        return granular >= 0 && granular < GRANULAR_PERMISSIONS.size()
                ? Optional.of(GRANULAR_PERMISSIONS.get(granular))
                : definitions.transactionTypes().name(code - 1);
    }

    OptionalInt code(Field field, String name) {
        if (field.id() != permissionId) {
            CodeTable table = table(field);
            return table == null ? OptionalInt.empty() : table.code(name);
        }
        int granular = GRANULAR_PERMISSIONS.indexOf(name);
        return granular >= 0
                ? OptionalInt.of(FIRST_GRANULAR_PERMISSION + granular)
                : definitions.transactionTypes().code(name).stream()
                        .map(code -> code + 1)
                        .findAny();
    }

    private @Nullable CodeTable table(Field field) {
        return switch (field.id()) {
            case FieldIds.TRANSACTION_TYPE -> definitions.transactionTypes();
            case FieldIds.LEDGER_ENTRY_TYPE -> definitions.ledgerEntryTypes();
            case FieldIds.TRANSACTION_RESULT -> definitions.results();
            default -> null;
        };
    }
}
