package io.ledgerstamp.cli.faults;

import com.sun.jdi.ObjectReference;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import java.util.List;

/** Damage that no setting can do, made through the debugger, to show that the suite would notice it. */
enum Sabotage {
    NONE {
        @Override
        void apply(Debugger debugger) {}
    },

    /** The pipelines run at least once. */
    NO_EXACTLY_ONCE {
        @Override
        void apply(Debugger debugger) {
            debugger.intercept(Debugger.Place.inApp("kafka.streams.SafelyMeteredStreams", "<init>"), thread -> {
                ObjectReference properties =
                        (ObjectReference) thread.frame(0).getArgumentValues().get(1);
                set(thread, properties, "processing.guarantee", "at_least_once");
                set(thread, properties, "enable.transactional.statestores", "false");
                return true;
            });
        }
    },

    /** A transaction without input offsets commits without them, as with Kafka's own producer. */
    NO_FENCE {
        @Override
        void apply(Debugger debugger) {
            debugger.intercept(Debugger.Place.inApp("kafka.streams.FencedProducer", "fence"), thread -> {
                ObjectReference producer = thread.frame(0).thisObject();
                thread.forceEarlyReturn(
                        producer.getValue(producer.referenceType().fieldByName("committing")));
                return true;
            });
        }
    },

    /** A stream thread dies at its first record. */
    DYING_THREADS {
        @Override
        void apply(Debugger debugger) {
            debugger.intercept(Debugger.Place.inApp("stamping.Chain", "add"), thread -> {
                thread.frame(0).setValue(thread.frame(0).visibleVariableByName("records"), null);
                return true;
            });
        }
    };

    abstract void apply(Debugger debugger);

    private static void set(ThreadReference thread, ObjectReference properties, String name, String value)
            throws Exception {
        VirtualMachine vm = thread.virtualMachine();
        properties.invokeMethod(
                thread,
                properties.referenceType().methodsByName("setProperty").get(0),
                List.of(vm.mirrorOf(name), vm.mirrorOf(value)),
                ObjectReference.INVOKE_SINGLE_THREADED);
    }
}
