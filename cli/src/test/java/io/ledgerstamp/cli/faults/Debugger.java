package io.ledgerstamp.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.Method;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VMDisconnectedException;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.request.BreakpointRequest;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequest;
import io.ledgerstamp.sandbox.host.Ports;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Stops a process at an exact place through JDI, so that the product needs no hooks. The process connects to us over
 * loopback, and runs no code until {@link #release}.
 */
final class Debugger {
    /** A method, by the binary name of its class. Of several with one name, all count. */
    record Place(String type, String method) {
        static Place inApp(String type, String method) {
            return new Place("io.ledgerstamp.app." + type, method);
        }
    }

    /** What to do with a thread that has just entered a method. */
    @FunctionalInterface
    interface Handler {
        /** Returns whether the thread goes on. */
        boolean entered(ThreadReference thread) throws Exception;
    }

    private static final String ACTION = "action";

    private final ListeningConnector connector = Bootstrap.virtualMachineManager().listeningConnectors().stream()
            .filter(each -> each.name().equals("com.sun.jdi.SocketListen"))
            .findAny()
            .orElseThrow();
    private final Map<String, Connector.Argument> arguments = connector.defaultArguments();
    private final int port;
    private VirtualMachine vm;

    Debugger() throws Exception {
        port = Ports.free(InetAddress.getLoopbackAddress());
        arguments.get("localAddress").setValue("127.0.0.1");
        arguments.get("port").setValue(String.valueOf(port));
        arguments.get("timeout").setValue(String.valueOf(Patience.LIMIT.toMillis()));
        connector.startListening(arguments);
    }

    String jvmOption() {
        return "-agentlib:jdwp=transport=dt_socket,server=n,suspend=y,address=127.0.0.1:" + port;
    }

    void accept() throws Exception {
        try {
            vm = connector.accept(arguments);
        } finally {
            connector.stopListening(arguments);
        }
    }

    /** Lets the process start. */
    void release() {
        Thread events = new Thread(this::dispatch, "debugger");
        events.setDaemon(true);
        events.start();
    }

    /** Calls the handler at each entry, from the moment that the class is loaded. Call it before {@link #release}. */
    void intercept(Place place, Handler handler) {
        ClassPrepareRequest loading = vm.eventRequestManager().createClassPrepareRequest();
        loading.addClassFilter(place.type());
        loading.setSuspendPolicy(EventRequest.SUSPEND_EVENT_THREAD);
        loading.putProperty(ACTION, (Handler) thread -> {
            breakpoints(place, EventRequest.SUSPEND_EVENT_THREAD, handler).forEach(EventRequest::enable);
            return true;
        });
        loading.enable();
    }

    /**
     * Halts a stream thread of one pipeline at its n-th entry from now. The other threads go on, so what it has written
     * reaches the broker. Cancelling the result removes the trap.
     */
    CompletableFuture<Void> trap(Place place, String pipeline, int entries) {
        CompletableFuture<Void> sprung = new CompletableFuture<>();
        List<BreakpointRequest> requests = new ArrayList<>();
        for (ThreadReference thread : vm.allThreads()) {
            if (thread.name().matches(".*-" + pipeline + "-.*StreamThread-\\d+")
                    && thread.name().startsWith("ledgerstamp")) {
                for (BreakpointRequest request :
                        breakpoints(place, EventRequest.SUSPEND_EVENT_THREAD, halted -> !sprung.complete(null))) {
                    request.addThreadFilter(thread);
                    request.addCountFilter(entries);
                    request.enable();
                    requests.add(request);
                }
            }
        }
        sprung.whenComplete((nothing, cancelled) -> vm.eventRequestManager().deleteEventRequests(requests));
        return sprung;
    }

    /** Halts every thread when one enters the method, until {@link #thaw}. */
    CompletableFuture<Void> freezeAt(Place place) {
        CompletableFuture<Void> frozen = new CompletableFuture<>();
        breakpoints(place, EventRequest.SUSPEND_ALL, thread -> !frozen.complete(null))
                .forEach(request -> {
                    request.addCountFilter(1);
                    request.enable();
                });
        return frozen;
    }

    void thaw() {
        vm.resume();
    }

    /** None if the class is not loaded, since then no thread has come near it. */
    private List<BreakpointRequest> breakpoints(Place place, int suspendPolicy, Handler handler) {
        List<BreakpointRequest> requests = new ArrayList<>();
        for (ReferenceType type : vm.classesByName(place.type())) {
            List<Method> methods = type.methodsByName(place.method());
            assertThat(methods).as("%s", place).isNotEmpty();
            for (Method method : methods) {
                BreakpointRequest request = vm.eventRequestManager().createBreakpointRequest(method.location());
                request.setSuspendPolicy(suspendPolicy);
                request.putProperty(ACTION, handler);
                requests.add(request);
            }
        }
        return requests;
    }

    private void dispatch() {
        try {
            while (true) {
                EventSet events = vm.eventQueue().remove();
                boolean resume = true;
                for (Event event : events) {
                    if (event instanceof BreakpointEvent hit) {
                        resume &= ((Handler) hit.request().getProperty(ACTION)).entered(hit.thread());
                    } else if (event instanceof ClassPrepareEvent loaded) {
                        resume &= ((Handler) loaded.request().getProperty(ACTION)).entered(loaded.thread());
                    }
                }
                if (resume) {
                    events.resume();
                }
            }
        } catch (VMDisconnectedException ended) {
            // The process is gone, which is what most of these tests are about.
        } catch (Exception e) {
            throw new IllegalStateException("a breakpoint's handler failed", e);
        }
    }
}
