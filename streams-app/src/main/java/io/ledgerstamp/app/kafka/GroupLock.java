package io.ledgerstamp.app.kafka;

import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.internal.Daemons;
import io.ledgerstamp.internal.Futures;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.Assignment;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InconsistentGroupProtocolException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A lock that any number of processes may hold under one name, and none meanwhile under another. It is membership of
 * a consumer group with that name for its protocol: the broker admits nobody whose protocol differs from the members',
 * and drops a member that has fallen silent.
 */
public final class GroupLock implements AutoCloseable {
    /** What the name of the thread that keeps a lock starts with. */
    public static final String THREAD_PREFIX = "lock-";

    private static final Logger LOG = LoggerFactory.getLogger(GroupLock.class);
    private static final String HOLDER_PROPERTY = "ledgerstamp.lock.holder";
    private static final String SESSION_MILLIS = "10000";
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final Duration SIGN_WITHIN = Duration.ofMillis(250);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(500);
    private static final Duration JOIN_LIMIT = Duration.ofMinutes(1);

    /** Assigns nothing; only its name counts. Kafka instantiates it. */
    public static final class Protocol implements ConsumerPartitionAssignor, Configurable {
        private String holder = "";

        @Override
        public void configure(Map<String, ?> config) {
            holder = String.valueOf(config.get(HOLDER_PROPERTY));
        }

        @Override
        public String name() {
            return holder;
        }

        @Override
        public GroupAssignment assign(Cluster cluster, GroupSubscription group) {
            return new GroupAssignment(group.groupSubscription().keySet().stream()
                    .collect(Collectors.toMap(member -> member, member -> new Assignment(List.of()))));
        }
    }

    private final Deployment deployment;
    private final String group;
    private final Map<String, Object> properties;
    private final Duration session;
    private final CompletableFuture<Void> joined = new CompletableFuture<>();
    private final Thread member;
    private volatile @Nullable Consumer<byte[], byte[]> consumer;
    private volatile boolean refused;

    private record Signature(long generation, CompletableFuture<Void> left) {}

    private volatile @Nullable Signature signing;
    private volatile boolean closed;

    /** Starts to take the lock, and keeps trying until it is closed. */
    public GroupLock(Deployment deployment, String group, String holder) {
        this.deployment = deployment;
        this.group = group;
        properties = KafkaClients.consumer(deployment.settings());
        properties.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, SESSION_MILLIS);
        properties.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        properties.put(ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, Protocol.class.getName());
        properties.put(HOLDER_PROPERTY, holder);
        // What a rival is told. Several may be open at once, and clients that share an id collide in JMX.
        properties.put(ConsumerConfig.CLIENT_ID_CONFIG, holder);
        properties.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
        properties.put(ConsumerConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        // An instance with a stable name takes its own place at once, where another would wait for it to time out.
        Optional.ofNullable(deployment.settings().kafka().get(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG))
                .filter(name -> holder.equals(deployment.names().id()))
                .ifPresent(name -> properties.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, name));
        session = Duration.ofMillis(
                Long.parseLong(String.valueOf(properties.get(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG))));
        member = Daemons.named(THREAD_PREFIX + group).newThread(this::stayInGroup);
        member.start();
    }

    /**
     * Waits for the lock, long enough for a holder that has crashed to be dropped. False if another holds it still.
     *
     * @param abort once done, ends the wait with a {@link CancellationException}
     */
    public boolean await(CompletableFuture<?> abort) {
        long began = System.nanoTime();
        while (!joined.isDone()) {
            Duration waited = Duration.ofNanos(System.nanoTime() - began);
            if (abort.isDone()) {
                throw new CancellationException("stopped while waiting for group " + group);
            }
            if (refused && waited.compareTo(session.plus(POLL).plus(POLL)) > 0) {
                return false;
            }
            if (waited.compareTo(session.plus(JOIN_LIMIT)) > 0) {
                throw new UnreachableException("Kafka did not admit us to group " + group + " in time");
            }
            CompletableFuture.anyOf(joined, abort)
                    .exceptionally(failure -> null)
                    .completeOnTimeout(null, RETRY_PAUSE.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }
        try {
            joined.join();
            return true;
        } catch (CompletionException e) {
            throw KafkaClients.explain(deployment.settings(), Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    /** Whether another holds it. That happens to a holder that was frozen or cut off for longer than its session. */
    boolean isRefused() {
        return refused;
    }

    /** The names under which it is held, each with its host. */
    public String holders() {
        return deployment.admin().members(List.of(group)).stream()
                .map(holder -> holder.clientId() + " on " + holder.host().replaceFirst("^/", ""))
                .distinct()
                .sorted()
                .collect(Collectors.joining(", "));
    }

    /** Leaves the number in the group, as an offset of the deployment's topic, which tells later holders who was there. */
    void sign(long generation) {
        Signature signature = new Signature(generation, new CompletableFuture<>());
        signing = signature;
        try {
            signature
                    .left()
                    .orTimeout(JOIN_LIMIT.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        } catch (CompletionException e) {
            throw new UnreachableException("Kafka did not take an offset of group " + group + " in time", e);
        }
    }

    @Override
    public void close() {
        closed = true;
        Optional.ofNullable(consumer).ifPresent(Consumer::wakeup);
        try {
            member.join(2 * POLL.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void stayInGroup() {
        while (!closed && !joined.isCompletedExceptionally()) {
            try {
                Consumer<byte[], byte[]> current = new KafkaConsumer<>(properties);
                consumer = current;
                try {
                    poll(current);
                } finally {
                    current.close(CloseOptions.timeout(POLL)
                            .withGroupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP));
                }
            } catch (WakeupException closing) {
                return;
            } catch (InconsistentGroupProtocolException e) {
                refused = true;
            } catch (KafkaException e) {
                LOG.debug("Joining group {} again: {}", group, e.getMessage());
                joined.completeExceptionally(e);
            }
            Futures.pause(closed ? Duration.ZERO : RETRY_PAUSE);
        }
    }

    private void poll(Consumer<byte[], byte[]> current) {
        String topic = deployment.names().deployment();
        current.subscribe(
                List.of(
                        deployment.remembers()
                                ? topic
                                : TopicNames.of(deployment.settings()).batches()),
                new ConsumerRebalanceListener() {
                    @Override
                    public void onPartitionsAssigned(Collection<TopicPartition> none) {
                        refused = false;
                        joined.complete(null);
                    }

                    @Override
                    public void onPartitionsRevoked(Collection<TopicPartition> none) {}
                });
        while (!closed) {
            current.poll(signing == null ? SIGN_WITHIN : POLL);
            Signature signature = signing;
            if (signature != null && !signature.left().isDone()) {
                current.commitSync(Map.of(new TopicPartition(topic, 0), new OffsetAndMetadata(signature.generation())));
                signature.left().complete(null);
            }
        }
    }
}
