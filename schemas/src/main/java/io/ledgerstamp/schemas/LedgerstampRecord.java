package io.ledgerstamp.schemas;

import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

/** The base of the generated record classes. Using any of them makes Avro trust them all. */
public abstract class LedgerstampRecord extends SpecificRecordBase {
    static {
        String ourPackage = LedgerstampRecord.class.getPackageName();
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(ourPackage)));
    }

    protected LedgerstampRecord() {}

    /**
     * Makes Avro trust the generated classes, which it otherwise refuses to instantiate by name. Call it at start-up
     * if another deserializer, such as Confluent's, may meet a record before any of the classes is used.
     */
    public static void trust() {
        // Calling any static method runs the initializer above, exactly once.
    }
}
