package io.ledgerstamp.ksi.service;

/** Hears what happens beside the requests' outcomes. Called on the service's thread, so it must not block. */
public interface ServiceListener {
    /** An endpoint began to answer, or its connection was lost. */
    default void onConnection(Endpoint endpoint, boolean connected) {}

    /** An endpoint has entered another {@link EndpointStatus#state() state}. */
    default void onState(EndpointStatus status) {}

    /** The merged configuration has changed. The service already obeys it. */
    default void onConfig(GatewayConfig config) {}

    /** An endpoint failed a request, but that was not the request's outcome: information, not a failure. */
    default void onNotice(ServiceRequest<?> request, ServiceException error) {}
}
