package grin.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import grin.assemble.LuaLiteral;
import grin.disk.Disk;
import grin.disk.ResourceDisk;
import grin.model.GrinException;
import grin.model.Sha256;
import grin.net.Urls;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The files that a mirror gains once its address is known: an installer that points Grin at the mirror, the installer's
 * hash, and a page for players.
 */
final class MirrorSite {
    private static final String INSTALLER = "grin-get.lua";

    /** The names of the files. The hash comes after the installer, so that it never lists one that is not there yet. */
    static final List<String> FILES = List.of(INSTALLER, "SHA256SUMS", "index.html");

    private static final Disk INSTALLERS = new ResourceDisk("grin/installers");
    private static final Disk TEMPLATES = new ResourceDisk("grin/mirror");

    private MirrorSite() {}

    /** Checks an address that players are to type, and returns it without a trailing slash. */
    static String parseAddress(String text) {
        String address = Urls.trimSlashes(text.strip());
        if (!isPlainHttpAddress(address)) {
            throw GrinException.invalid(
                    "\"" + Urls.shown(text) + "\" cannot be a mirror's address. Write the address at"
                            + " which players reach the folder, such as https://example.org/grin, with no password, query,"
                            + " comma or space.");
        }
        return address;
    }

    /** The setting {@code grin.servers} is split at commas, and the game's shell at spaces and quotes. */
    private static boolean isPlainHttpAddress(String address) {
        try {
            String authority = new URI(address).getAuthority();
            return address.matches("https?://[!-~&&[^,\"?#]]+") && authority != null && !authority.contains("@");
        } catch (URISyntaxException e) {
            return false;
        }
    }

    static String setupLine(String address) {
        return "wget run " + address + "/" + INSTALLER;
    }

    /** The contents of each of {@link #FILES}, in that order. */
    static Map<String, byte[]> files(String address, List<MirrorPage.Listing> packages) throws IOException {
        byte[] installer = installer(address);
        Map<String, byte[]> files = new LinkedHashMap<>();
        files.put(INSTALLER, installer);
        files.put("SHA256SUMS", (Sha256.of(installer) + "  " + INSTALLER + "\n").getBytes(UTF_8));
        files.put("index.html", MirrorPage.render(address, packages).getBytes(UTF_8));
        return files;
    }

    /** Grin's own installer keeps its first line, from which an upgrade reads the version. */
    private static byte[] installer(String address) throws IOException {
        String[] headingAndCode = new String(INSTALLERS.read(INSTALLER), ISO_8859_1).split("\n", 2);
        return String.join(
                        "\n",
                        headingAndCode[0],
                        "local function installGrin(...)",
                        headingAndCode[1],
                        "end",
                        "local function setUp(...)",
                        template("setup.lua"),
                        "end",
                        "setUp(installGrin, " + LuaLiteral.of(address) + ")\n")
                .getBytes(ISO_8859_1);
    }

    static String template(String name) throws IOException {
        return new String(TEMPLATES.read(name), UTF_8);
    }
}
