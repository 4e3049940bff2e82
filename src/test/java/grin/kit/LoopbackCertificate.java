package grin.kit;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/**
 * A self-signed certificate for the loopback address.
 *
 * @param serverContext what a server needs in order to show it
 * @param jvmOptions what makes another JVM trust it, beside the authorities that a JVM always trusts and has to load
 */
public record LoopbackCertificate(SSLContext serverContext, List<String> jvmOptions) {
    private static final String PASSWORD = "stand-in";
    private static final String ALIAS = "loopback";

    /** Makes a new one, whose files go into a folder. */
    public static LoopbackCertificate create(Path folder)
            throws IOException, GeneralSecurityException, InterruptedException {
        Path java = Path.of(System.getProperty("java.home"));
        Path keyFile = folder.resolve("keys.p12");
        List<String> keytool = new ArrayList<>(List.of(
                java.resolve("bin/keytool").toString(),
                "-keystore",
                keyFile.toString(),
                "-storepass",
                PASSWORD,
                "-alias",
                ALIAS));
        keytool.addAll(List.of(
                "-J-XX:TieredStopAtLevel=1 -genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ")));
        if (new ProcessBuilder(keytool).start().waitFor() != 0) {
            throw new IOException(keytool + " failed");
        }
        KeyStore keys = KeyStore.getInstance(keyFile.toFile(), PASSWORD.toCharArray());
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(keys, PASSWORD.toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(managers.getKeyManagers(), null, null);

        KeyStore trusted =
                KeyStore.getInstance(java.resolve("lib/security/cacerts").toFile(), (char[]) null);
        trusted.setCertificateEntry(ALIAS, keys.getCertificate(ALIAS));
        Path trustFile = folder.resolve("trusted");
        try (OutputStream out = Files.newOutputStream(trustFile)) {
            trusted.store(out, PASSWORD.toCharArray());
        }
        return new LoopbackCertificate(
                context,
                List.of("-Djavax.net.ssl.trustStore=" + trustFile, "-Djavax.net.ssl.trustStorePassword=" + PASSWORD));
    }
}
