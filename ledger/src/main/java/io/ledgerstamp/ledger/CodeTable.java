package io.ledgerstamp.ledger;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;

/** Names and their numbers: of transaction types, ledger entry types or results. */
public final class CodeTable {
    private final Map<String, Integer> codes;
    private final Map<Integer, String> names = new HashMap<>();

    CodeTable(Map<String, Integer> codes) {
        this.codes = new HashMap<>(codes);
        new TreeMap<>(codes).forEach((name, code) -> names.putIfAbsent(code, name));
    }

    public Optional<String> name(int code) {
        return Optional.ofNullable(names.get(code));
    }

    /** The name, or the code in decimal if it has none. */
    public String nameOrCode(int code) {
        String name = names.get(code);
        return name == null ? Integer.toString(code) : name;
    }

    public OptionalInt code(String name) {
        Integer code = codes.get(name);
        return code == null ? OptionalInt.empty() : OptionalInt.of(code);
    }

    /** Every name, in alphabetical order. */
    public List<String> names() {
        return codes.keySet().stream().sorted().toList();
    }
}
