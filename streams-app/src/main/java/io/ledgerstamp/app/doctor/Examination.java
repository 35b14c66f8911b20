package io.ledgerstamp.app.doctor;

import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.UnreachableException;
import java.util.function.Consumer;

/** Passes each diagnosis on as it is made, and keeps one failed check from ending the others. */
record Examination(Consumer<Diagnosis> listener) {
    void ok(String check, String message) {
        listener.accept(new Diagnosis(check, Diagnosis.Status.OK, message));
    }

    void warn(String check, String message) {
        listener.accept(new Diagnosis(check, Diagnosis.Status.WARN, message));
    }

    void fail(String check, String message) {
        listener.accept(new Diagnosis(check, Diagnosis.Status.FAIL, message));
    }

    /** Runs the steps. An error with which a start would end is that check's failure. Returns whether there was none. */
    boolean attempt(String check, Runnable steps) {
        try {
            steps.run();
            return true;
        } catch (SettingException | UnreachableException e) {
            fail(check, String.valueOf(e.getMessage()));
            return false;
        }
    }
}
