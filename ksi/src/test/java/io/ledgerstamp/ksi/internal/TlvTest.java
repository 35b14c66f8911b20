package io.ledgerstamp.ksi.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.guardtime.ksi.tlv.TLVElement;
import io.ledgerstamp.ksi.KsiFormatException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlvTest {
    @Provide
    Arbitrary<Integer> tags() {
        return Arbitraries.oneOf(
                Arbitraries.of(0, 0x1F, 0x20, 0xFF, 0x100),
                Arbitraries.integers().between(0, 0x1FFF));
    }

    @Provide
    Arbitrary<Integer> lengths() {
        return Arbitraries.oneOf(
                Arbitraries.of(0, 255, 256, 65_535), Arbitraries.integers().between(0, 600));
    }

    @Property(tries = 300, seed = "1")
    void writesAndReadsWhatGuardtimesSdkWrites(
            @ForAll("tags") int tag, @ForAll("lengths") int length, @ForAll boolean skippable, @ForAll boolean forward)
            throws Exception {
        byte[] value = new byte[length];
        new Random(length).nextBytes(value);
        int flags = (skippable ? Tlv.NON_CRITICAL : 0) | (forward ? Tlv.FORWARD : 0);
        TLVElement theirs = new TLVElement(skippable, forward, tag);
        theirs.setContent(value);

        assertThat(new TlvWriter().bytes(tag, flags, value).toBytes()).isEqualTo(theirs.getEncoded());
        Tlv read = Tlv.parse(theirs.getEncoded());
        assertThat(read.tag()).isEqualTo(tag);
        assertThat(read.flags()).isEqualTo(flags);
        assertThat(read.value()).isEqualTo(value);
    }

    @Property(tries = 300, seed = "2")
    void integersSurviveOverAllSixtyFourBits(@ForAll long bits, @ForAll @IntRange(max = 63) int shift) {
        long value = bits >>> shift;
        assertThat(Tlv.parse(new TlvWriter().integer(1, value).toBytes()).asLong())
                .isEqualTo(value);
    }

    @Property(tries = 100, seed = "3")
    void anElementCutAnywhereIsRefused(@ForAll("tags") int tag, @ForAll @IntRange(max = 300) int length) {
        byte[] whole = new TlvWriter().bytes(tag, new byte[length]).toBytes();
        for (int cut : new int[] {0, 1, whole.length / 2, whole.length - 1}) {
            assertThatThrownBy(() -> Tlv.parse(Arrays.copyOf(whole, cut))).isInstanceOf(KsiFormatException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0503010105FF, element 05 at byte 0 is followed by 1 stray bytes",
        "0503010205, 'element 01 at byte 2 declares 2 bytes, but only 1 follow'",
        "0500, element 05 at byte 0 is a box without its element 01",
        "050401000100, element 01 at byte 4 is repeated in a box",
        "050401000200, 'element 02 at byte 4 is critical, and unknown in a box'",
        "050401020001, element 01 at byte 2 is an integer with a leading zero byte"
    })
    void errorsNameTheCauseAndThePlace(String hex, String message) {
        assertThatThrownBy(() -> boxed(hex))
                .isInstanceOf(KsiFormatException.class)
                .hasMessage(message);
    }

    @Test
    void skipsUnknownNonCriticalElementsAndReadsNeedlesslyLongHeaders() {
        assertThat(boxed("050742008001000107")).isEqualTo(7);
    }

    @Test
    void refusesToWriteAValueThatNoHeaderCanDescribe() {
        assertThatThrownBy(() -> new TlvWriter().bytes(1, new byte[65_536])).isInstanceOf(KsiFormatException.class);
    }

    private static long boxed(String hex) {
        return Tlv.parse(HexFormat.of().parseHex(hex)).fields("a box", 1).one(1).asLong();
    }
}
