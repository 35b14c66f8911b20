package io.ledgerstamp.ksi.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The children of a composite element, taken by tag and by how often each may occur. */
public final class TlvFields {
    private final String structure;
    private final Tlv parent;
    private final List<Tlv> children;

    TlvFields(String structure, Tlv parent, int[] knownTags) {
        this.structure = structure;
        this.parent = parent;
        this.children = parent.children();
        for (Tlv child : children) {
            if (child.isCritical() && !hasAnyTag(child, knownTags)) {
                throw child.malformed("is critical, and unknown in " + structure);
            }
        }
    }

    /** The child that must occur exactly once. */
    public Tlv one(int tag) {
        return optional(tag).orElseThrow(() -> missing(tag));
    }

    /** The child that may occur once. */
    public Optional<Tlv> optional(int tag) {
        Tlv found = null;
        for (Tlv child : children) {
            if (child.tag() == tag) {
                if (found != null) {
                    throw child.malformed("is repeated in " + structure);
                }
                found = child;
            }
        }
        return Optional.ofNullable(found);
    }

    /** The integer child that may occur once. */
    public OptionalLong optionalLong(int tag) {
        return optional(tag).map(child -> OptionalLong.of(child.asLong())).orElse(OptionalLong.empty());
    }

    /** The children with any of the tags, in their order. */
    public List<Tlv> all(int... tags) {
        List<Tlv> found = new ArrayList<>();
        for (Tlv child : children) {
            if (hasAnyTag(child, tags)) {
                found.add(child);
            }
        }
        return found;
    }

    /** Like {@link #all}, where there must be one or more. */
    public List<Tlv> atLeastOne(int... tags) {
        List<Tlv> found = all(tags);
        if (found.isEmpty()) {
            throw missing(tags[0]);
        }
        return found;
    }

    private RuntimeException missing(int tag) {
        return parent.malformed("is " + structure + " without its element " + Tlv.tagName(tag));
    }

    private static boolean hasAnyTag(Tlv child, int[] tags) {
        for (int tag : tags) {
            if (child.tag() == tag) {
                return true;
            }
        }
        return false;
    }
}
