package grin.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only literals are classified here: nothing is looked up or connected to. */
class AddressPolicyTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0.0.0",
                "127.8.9.1",
                "10.1.2.3",
                "172.16.0.1",
                "172.31.255.255",
                "192.168.1.1",
                "169.254.1.1",
                "100.64.0.1",
                "192.0.0.1",
                "224.0.0.1",
                "255.255.255.255",
                "::",
                "::1",
                "fe80::1",
                "fec0::1",
                "fc00::1",
                "fd12::1",
                "ff02::1",
                "::ffff:10.0.0.1",
                "::127.0.0.1",
                "64:ff9b::10.0.0.1",
                "2002:7f00:1::"
            })
    void theseArePrivate(String literal) throws UnknownHostException {
        assertThat(AddressPolicy.isPrivate(InetAddress.getByName(literal))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"203.0.113.7", "172.15.0.1", "172.32.0.1", "100.128.0.1", "2001:db8::1", "64:ff9b::203.0.113.7"})
    void theseArePublic(String literal) throws UnknownHostException {
        assertThat(AddressPolicy.isPrivate(InetAddress.getByName(literal))).isFalse();
    }

    @Test
    void aNameThatOnlyTheProxyCanResolveIsJudgedByItsLooks() {
        assertThat(List.of("router", "nas.local", "a.localhost.", "0x7f.0x1", "0177.0.0.1"))
                .allMatch(AddressPolicy::looksLocal);
        assertThat(List.of("example.com", "1.example.org.")).noneMatch(AddressPolicy::looksLocal);
    }

    @Test
    void aHostIsAllowedOnOnePortOrOnAll() {
        AddressPolicy policy = AddressPolicy.PUBLIC_ONLY.allowing(
                List.of("Localhost:8080", "nas", "[::1]:81", "https://git.lan/api/v3"));

        assertThat(policy.names("localhost", 8080)).isTrue();
        assertThat(policy.names("localhost", 8081)).isFalse();
        assertThat(policy.names("nas", 22)).isTrue();
        assertThat(policy.names("::1", 81)).isTrue();
        assertThat(policy.names("git.lan", 443)).isTrue();
        assertThat(policy.names("git.lan", 80)).isFalse();
        assertThatThrownBy(() -> policy.allowing("nas:http")).hasMessageContaining("'nas:http' is not a host");
    }

    @Test
    void anAddressIsShownWithoutItsSecrets() {
        assertThat(Urls.shown("https://ann:secret@example.com/a@b.zip?signature=x"))
                .isEqualTo("https://example.com/a@b.zip");
    }
}
