package io.ledgerstamp.ksi;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormsTest {
    /** SHA-256 of "abc", from FIPS 180. */
    private static final String ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    @ParameterizedTest
    @ValueSource(strings = {"", "01", "SHA-256:", "sha256:", "SHA2-256: "})
    void aHashMayBeWrittenInAnyOfItsForms(String prefix) {
        assertThat(Imprint.parse(prefix + ABC)).isEqualTo(OneSecondService.hash("abc"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "xyz", "0" + ABC, "03" + ABC, "SHA-512:" + ABC, "MD5:" + ABC})
    void whatIsNoHashIsRefused(String text) {
        assertThatThrownBy(() -> Imprint.parse(text)).isInstanceOf(KsiFormatException.class);
    }

    /** The digests of "abc" in each algorithm's specification, for the two that the JDK lacks. */
    @ParameterizedTest
    @CsvSource({
        "RIPEMD_160, 028EB208F7E05D987A9B044A8E98C6B087F15A0BFC",
        "SM_3, 0B66C7F0F462EEEDD9D1F2D46BDC10E4E24167C4875CF2F7A2297DA02B8F4BA8E0"
    })
    void computesTheRarerAlgorithms(HashAlgorithm algorithm, String imprint) {
        assertThat(algorithm.hash("abc".getBytes(US_ASCII)).toHex()).isEqualTo(imprint);
    }

    @ParameterizedTest
    @EnumSource
    void hashesAndPublicationStringsSurviveBeingRetyped(HashAlgorithm algorithm) {
        PublishedData data = new PublishedData(1_400_112_000L, algorithm.hash(new byte[1]));
        String retyped =
                " " + data.toPublicationString().toLowerCase(Locale.ROOT).replace("-", "\u2013\r\n");

        assertThat(PublishedData.fromPublicationString(retyped)).isEqualTo(data);
        assertThat(Imprint.parse(data.hash().toString())).isEqualTo(data.hash());
    }

    @Test
    void aMistypedOrCutPublicationStringIsRefused() {
        String text = new PublishedData(1_400_112_000L, OneSecondService.hash("root")).toPublicationString();

        assertThatThrownBy(() -> PublishedData.fromPublicationString("B" + text.substring(1)))
                .hasMessageContaining("checksum");
        for (int length = 0; length < text.length(); length++) {
            String cut = text.substring(0, length);
            assertThatThrownBy(() -> PublishedData.fromPublicationString(cut)).isInstanceOf(KsiFormatException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "E=", "email = ", "emailAddress=", "1.2.840.113549.1.9.1="})
    void anEmailConstraintMayBeWrittenInAnyOfItsForms(String prefix) {
        assertThat(SubjectConstraint.parse(prefix + "a@example.test"))
                .isEqualTo(SubjectConstraint.email("a@example.test"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Acme", "=x", "E=", "colour=red", "1..2=x"})
    void whatIsNoConstraintIsRefused(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> SubjectConstraint.parse(text));
    }
}
