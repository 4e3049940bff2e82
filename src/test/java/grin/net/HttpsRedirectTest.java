package grin.net;

import static grin.net.Loopback.ok;
import static grin.net.Loopback.redirect;
import static grin.net.Loopback.url;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.LoopbackCertificate;
import grin.kit.User;
import java.net.InetAddress;
import mockwebserver3.MockWebServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Grin runs as a process of its own here, because the certificates that a JVM trusts are set once for all of it. */
class HttpsRedirectTest {
    @RegisterExtension
    final Loopback loopback = new Loopback();

    @AutoClose
    final User user = new User();

    @AutoClose
    final MockWebServer secure = new MockWebServer();

    @Test
    void aRedirectIsFollowedToHttpsButNotToHttp() throws Exception {
        LoopbackCertificate certificate = LoopbackCertificate.create(user.top);
        MockWebServer plain = loopback.serving(ok("print('changed on the way')"));
        secure.useHttps(certificate.serverContext().getSocketFactory());
        secure.start(InetAddress.getLoopbackAddress(), 0);
        secure.enqueue(redirect(302, "/moved.lua").build());
        secure.enqueue(redirect(302, url(plain)).build());

        Process grin = user.process(
                        certificate.jvmOptions(), "install", "https://127.0.0.1:" + secure.getPort() + "/tool.lua")
                .redirectErrorStream(true)
                .start();

        assertThat(new String(grin.getInputStream().readAllBytes(), UTF_8))
                .contains("redirects from https to " + url(plain));
        assertThat(grin.waitFor()).isOne();
        assertThat(secure.getRequestCount()).isEqualTo(2);
        assertThat(plain.getRequestCount()).isZero();
    }
}
