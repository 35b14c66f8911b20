package io.ledgerstamp.app.doctor;

/**
 * The outcome of one of the doctor's checks.
 *
 * @param message what was found; unless all is well, with the setting or the right at fault and what to do
 */
public record Diagnosis(String check, Status status, String message) {
    /** Only a failure keeps the application from stamping. */
    public enum Status {
        OK,
        WARN,
        FAIL
    }
}
