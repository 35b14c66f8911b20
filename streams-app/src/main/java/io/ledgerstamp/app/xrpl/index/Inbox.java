package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.ledger.internal.KeySpace;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** The packs that the first release has left in a busy partition's store, numbered from 0, to be applied together. */
final class Inbox {
    private Inbox() {}

    static boolean holdsAny(ReadOnlyKeyValueStore<Bytes, byte[]> store) {
        return store.get(key(0)) != null;
    }

    /** Hands over the packs in the order in which they came, and forgets them. */
    static void drain(KeyValueStore<Bytes, byte[]> store, Consumer<Pack> receiver) {
        for (int number = 0; store.get(key(number)) != null; number++) {
            receiver.accept((Pack) IndexInput.decode(store.delete(key(number))));
        }
    }

    private static Bytes key(int number) {
        return IndexKeySpace.WAITING.key(KeySpace.uint32(number));
    }
}
