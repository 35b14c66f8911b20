package io.ledgerstamp.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.Conversion;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.Encoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;

/**
 * Writes values of one schema. Avro's own writer looks up each field's conversion and union branch for every record;
 * these are worked out once. Whatever our schemas do not use is left to Avro's writer.
 */
interface ValueWriter {
    void write(Object value, Encoder out) throws IOException;

    static ValueWriter of(Schema schema, SpecificData model) {
        return of(schema, model, new HashSet<>());
    }

    private static ValueWriter of(Schema schema, SpecificData model, Set<String> enclosing) {
        ValueWriter raw = switch (schema.getType()) {
            case BOOLEAN -> (value, out) -> out.writeBoolean((Boolean) value);
            case INT -> (value, out) -> out.writeInt((Integer) value);
            case LONG -> (value, out) -> out.writeLong((Long) value);
            case STRING -> (value, out) -> out.writeString(value.toString());
            case BYTES -> (value, out) -> out.writeBytes((ByteBuffer) value);
            case ARRAY -> array(of(schema.getElementType(), model, enclosing));
            case UNION -> union(schema, model, enclosing);
            case RECORD -> record(schema, model, enclosing);
            default -> avros(schema, model);
        };
        LogicalType logicalType = schema.getLogicalType();
        Conversion<?> conversion = logicalType == null ? null : model.getConversionFor(logicalType);
        if (conversion == null) {
            return raw;
        }
        return (value, out) -> raw.write(Conversions.convertToRawType(value, schema, logicalType, conversion), out);
    }

    private static ValueWriter avros(Schema schema, SpecificData model) {
        return new SpecificDatumWriter<Object>(schema, model)::write;
    }

    private static ValueWriter array(ValueWriter item) {
        return (value, out) -> {
            Collection<?> items = (Collection<?>) value;
            out.writeArrayStart();
            out.setItemCount(items.size());
            for (Object each : items) {
                out.startItem();
                item.write(each, out);
            }
            out.writeArrayEnd();
        };
    }

    private static ValueWriter union(Schema schema, SpecificData model, Set<String> enclosing) {
        List<Schema> branches = schema.getTypes();
        if (branches.size() != 2 || branches.get(0).getType() != Schema.Type.NULL) {
            return avros(schema, model);
        }
        ValueWriter present = of(branches.get(1), model, enclosing);
        return (value, out) -> {
            out.writeIndex(value == null ? 0 : 1);
            if (value != null) {
                present.write(value, out);
            }
        };
    }

    private static ValueWriter record(Schema schema, SpecificData model, Set<String> enclosing) {
        if (!enclosing.add(schema.getFullName())) {
            return avros(schema, model);
        }
        List<Schema.Field> fields = schema.getFields();
        ValueWriter[] writers = fields.stream()
                .map(field -> of(field.schema(), model, enclosing))
                .toArray(ValueWriter[]::new);
        enclosing.remove(schema.getFullName());
        boolean[] required = new boolean[fields.size()];
        fields.forEach(field -> required[field.pos()] = !field.schema().isNullable());
        return (value, out) -> {
            IndexedRecord record = (IndexedRecord) value;
            for (int i = 0; i < writers.length; i++) {
                Object field = record.get(i);
                if (field == null && required[i]) {
                    throw new IllegalArgumentException(
                            schema.getName() + "." + fields.get(i).name() + " must not be null");
                }
                writers[i].write(field, out);
            }
        };
    }
}
