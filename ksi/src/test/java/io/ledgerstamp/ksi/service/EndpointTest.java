package io.ledgerstamp.ksi.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EndpointTest {
    @ParameterizedTest
    @CsvSource({
        "ksi+tcp://gateway.invalid:3332, ksi+tcp://gateway.invalid:3332, given",
        "KSI+TCP://me:s3cret@[::1]:1, ksi+tcp://[::1]:1, me",
        "ksi://me%40home:s3cret@gateway.invalid/sign, http://gateway.invalid/sign, me@home",
        "ksi+http://gateway.invalid:8080/a%20b, http://gateway.invalid:8080/a%20b, given",
        "ksi+https://gateway.invalid/sign?token=s3cret, https://gateway.invalid/sign, given"
    })
    void showsItsAddressAndNeverItsKey(String url, String shown, String user) {
        Endpoint endpoint = Endpoint.of(url, "given", "s3cret");

        assertThat(endpoint).hasToString(shown);
        assertThat(endpoint.user()).isEqualTo(user);
        assertThat(endpoint.key()).asString().isEqualTo("s3cret");
    }

    @ParameterizedTest
    @CsvSource({
        "ksi+tcp://me:s3cret@gateway.invalid, needs a port",
        "ksi+tcp://me:s3cret@gateway.invalid:70000, the port must be",
        "ftp://me:s3cret@gateway.invalid, scheme must be",
        "http://me:s3cret @gateway.invalid, not a URL",
        "http://s3cret@gateway.invalid, user:key@",
        "me:s3cret@gateway.invalid:3332, expected a URL"
    })
    void aWrongUrlIsRefusedWithoutBeingQuoted(String url, String why) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Endpoint.of(url, "given", "key"))
                .withMessageContaining(why)
                .withMessageNotContaining("s3cret")
                .withNoCause();
    }
}
