package io.ledgerstamp.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificRecord;

/** Schemas as the generated classes hold them, and as a registry should. */
final class Schemas {
    static final ObjectMapper JSON = new ObjectMapper();

    private Schemas() {}

    static <T extends SpecificRecord> T blankRecord(Class<T> type) {
        try {
            return type.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(type.getName() + " is not a generated Avro record class", e);
        }
    }

    /** Drops the code generator's Java-only markers, so that the schema equals its .avsc file. */
    static Schema portable(Schema schema) {
        try {
            JsonNode tree = JSON.readTree(schema.toString());
            removeMarkers(tree);
            return new Schema.Parser().parse(tree.toString());
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("Avro wrote a schema that is not JSON", e);
        }
    }

    private static void removeMarkers(JsonNode node) {
        if (node instanceof ObjectNode object) {
            object.remove(GenericData.STRING_PROP);
        }
        node.forEach(Schemas::removeMarkers);
    }
}
