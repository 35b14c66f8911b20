package io.ledgerstamp.app.kafka;

import io.ledgerstamp.app.config.SettingException;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.GroupAuthorizationException;

/** Lets one deployment write the chains under a {@code topic.prefix}. A second would fork every one of them. */
public final class WriterLock implements AutoCloseable {

    private final Deployment deployment;
    private final GroupLock lock;
    private final boolean granted;
    private final boolean forInstance;
    private volatile boolean lost;

    /**
     * Takes the lock, or throws a {@link SettingException} that names who has it. Without the right to join its group,
     * it goes on unlocked. The facts of the deployment are read once it is taken.
     *
     * @param holder the instances of a deployment share the lock under their {@code application.id}
     */
    public WriterLock(Deployment deployment, String holder, CompletableFuture<?> abort) {
        this.deployment = deployment;
        this.forInstance = holder.equals(deployment.names().id());
        this.lock = new GroupLock(deployment, deployment.names().writerGroup(), holder);
        try {
            this.granted = take(abort);
            deployment.refresh();
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** Whether another has had the chains, while this process was frozen or cut off. Only a new start can tell what it did. */
    public boolean isLost() {
        if (lock.isRefused()) {
            lost = true;
        }
        return lost;
    }

    /** Refuses changelogs that do not go with the batches, and makes this deployment the last writer. */
    public void requireStateForBatches() {
        new Writers(deployment).requireStateForBatches();
        sign();
    }

    /** Makes this deployment the last that has written the chains. */
    public void sign() {
        if (granted && deployment.remembers()) {
            new Writers(deployment).nextGeneration().ifPresent(lock::sign);
        }
    }

    @Override
    public void close() {
        lock.close();
    }

    private boolean take(CompletableFuture<?> abort) {
        try {
            if (lock.await(abort)) {
                return true;
            }
        } catch (SettingException e) {
            if (!(e.getCause() instanceof GroupAuthorizationException)) {
                throw e;
            }
            deployment.setCheckOff(
                    "a second deployment",
                    "it needs Read on group " + deployment.names().writerGroup());
            return false;
        }
        throw new SettingException(refusal());
    }

    /** Says who holds the chains. It asks Kafka. */
    public String refusal() {
        String holders = lock.holders();
        String chains = "the chains of topic.prefix " + deployment.names().prefix();
        if (holders.isEmpty()) {
            return chains + " were held by another application.id meanwhile; start this instance again";
        }
        return chains + " are held by application.id " + holders
                + (forInstance
                        ? ", and a second writer would fork them; stop that one first, or choose another topic.prefix"
                        : "; stop every instance first");
    }
}
