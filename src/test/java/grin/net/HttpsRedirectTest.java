package grin.net;

import static grin.net.Loopback.ok;
import static grin.net.Loopback.redirect;
import static grin.net.Loopback.url;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import mockwebserver3.MockWebServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Grin runs as a process of its own here, because the certificates that a JVM trusts are set once for all of it. */
class HttpsRedirectTest {
    private static final String PASSWORD = "stand-in";

    @RegisterExtension
    final Loopback loopback = new Loopback();

    @AutoClose
    final User user = new User();

    @AutoClose
    final MockWebServer secure = new MockWebServer();

    /** Makes a key with a self-signed certificate for the loopback address. */
    private SSLContext newCertificate(Path store) throws Exception {
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        ProcessBuilder command = user.outside(keytool, "-keystore", store.toString(), "-storepass", PASSWORD);
        command.command()
                .addAll(List.of("-J-XX:TieredStopAtLevel=1 -genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1"
                        .split(" ")));
        assertThat(command.start().waitFor()).isZero();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return context;
    }

    @Test
    void aRedirectIsFollowedToHttpsButNotToHttp() throws Exception {
        Path store = user.top.resolve("keys.p12");
        MockWebServer plain = loopback.serving(ok("print('changed on the way')"));
        secure.useHttps(newCertificate(store).getSocketFactory());
        secure.start(InetAddress.getLoopbackAddress(), 0);
        secure.enqueue(redirect(302, "/moved.lua").build());
        secure.enqueue(redirect(302, url(plain)).build());

        Process grin = user.process(
                        List.of(
                                "-Djavax.net.ssl.trustStore=" + store,
                                "-Djavax.net.ssl.trustStorePassword=" + PASSWORD),
                        "install",
                        "https://127.0.0.1:" + secure.getPort() + "/tool.lua")
                .redirectErrorStream(true)
                .start();

        assertThat(new String(grin.getInputStream().readAllBytes(), UTF_8))
                .contains("redirects from https to " + url(plain));
        assertThat(grin.waitFor()).isOne();
        assertThat(secure.getRequestCount()).isEqualTo(2);
        assertThat(plain.getRequestCount()).isZero();
    }
}
