package grin.archive;

import static grin.archive.Unpacking.unpack;
import static grin.kit.Archives.bytes;
import static grin.kit.Archives.tarGz;
import static grin.kit.Archives.written;
import static grin.kit.Archives.zip;
import static grin.kit.Archives.zipBase64;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.Archives;
import grin.model.GrinException;
import grin.model.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.Zip64Mode;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.junit.jupiter.api.Test;

class ArchiveTest {
    private static final Map<String, String> FILES = Map.of("a.lua", "return 1", "lib/b.lua", "x".repeat(900), "c", "");
    private static final int CENTRAL_FLAGS = 8;
    private static final int CENTRAL_METHOD = 10;
    private static final int CENTRAL_CRC = 16;
    private static final int CENTRAL_SIZE = 24;

    private static byte[] commonsZip(int method, Zip64Mode zip64) throws IOException {
        SeekableInMemoryByteChannel channel = new SeekableInMemoryByteChannel();
        try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(channel)) {
            zip.setMethod(method);
            zip.setUseZip64(zip64);
            zip.setComment("a long comment ".repeat(100));
            for (Map.Entry<String, byte[]> file :
                    Archives.files("lib/", "", "empty/", "", FILES).entrySet()) {
                zip.putArchiveEntry(new ZipArchiveEntry(file.getKey()));
                zip.write(file.getValue());
                zip.closeArchiveEntry();
            }
            zip.finish();
            return Arrays.copyOf(channel.array(), (int) channel.size());
        }
    }

    /** A zip of one file, with one byte of its directory record replaced. */
    private static byte[] patched(int field, int value) {
        byte[] zip = zip("a.lua", "return 1");
        zip[new String(zip, ISO_8859_1).indexOf("PK\1\2") + field] = (byte) value;
        return zip;
    }

    @Test
    void everyFormOfZipAndTarReadsAlike() throws IOException {
        for (byte[] archive : List.of(
                zip(FILES),
                commonsZip(ZipEntry.STORED, Zip64Mode.Never),
                commonsZip(ZipEntry.DEFLATED, Zip64Mode.Always),
                tarGz(FILES),
                new GZIPInputStream(new ByteArrayInputStream(tarGz(FILES))).readAllBytes())) {
            assertThat(unpack(archive)).isEqualTo(FILES);
        }
    }

    @Test
    void base64ReadsHoweverItWasSaved() throws IOException {
        String wrapped = Base64.getMimeEncoder().encodeToString(zip(FILES));
        String certutil = "-----BEGIN CERTIFICATE-----\r\n" + wrapped + "\r\n-----END CERTIFICATE-----\r\n";

        for (byte[] text : List.of(
                zipBase64(FILES),
                bytes(wrapped.replace("\r", "").replace("=", "") + "\n"),
                bytes("\uFEFF" + certutil),
                certutil.getBytes(UTF_16),
                ("\uFEFF" + wrapped).getBytes(UTF_16LE))) {
            assertThat(unpack(text)).isEqualTo(FILES);
        }
    }

    @Test
    void largeBinaryFilesSurviveEveryFormat() throws IOException {
        byte[] noise = new byte[400_000];
        new Random(1).nextBytes(noise);
        Map<String, byte[]> files = Archives.files("z", noise, "a", "after");

        for (byte[] archive : List.of(zip(files), tarGz(files), zipBase64(files))) {
            assertThat(unpack(archive)).isEqualTo(Map.of("z", new String(noise, ISO_8859_1), "a", "after"));
        }
    }

    @Test
    void whatIsNoArchiveIsCalledByItsName() {
        assertThatThrownBy(() -> unpack(new byte[0])).hasMessageContaining("app.zip is empty");
        assertThatThrownBy(() -> unpack(bytes("\n<!DOCTYPE html><title>Sign in")))
                .hasMessageContaining("an HTML page");
        assertThatThrownBy(() -> unpack(bytes("print('hi')"))).hasMessageContaining("is not a zip");
        assertThatThrownBy(() -> unpack(zip())).hasMessageContaining("holds no files");
    }

    @Test
    void aGzippedFileThatIsNoTarIsNoArchive() throws IOException {
        byte[] structure = written(out -> {
            try (OutputStream gzip = new GZIPOutputStream(out)) {
                gzip.write(new byte[] {10, 0, 0});
            }
        });

        assertThat(Format.of(Bytes.of(structure))).isEqualTo(Format.OTHER);
    }

    @Test
    void damageIsNamed() {
        assertThatThrownBy(() -> unpack(patched(CENTRAL_CRC, 7))).hasMessageContaining("\"a.lua\" fails its CRC check");
        assertThatThrownBy(() -> unpack(patched(CENTRAL_FLAGS, 1))).hasMessageContaining("is encrypted");
        assertThatThrownBy(() -> unpack(patched(CENTRAL_METHOD, 14))).hasMessageContaining("compression method 14");
        assertThatThrownBy(() -> unpack(patched(CENTRAL_SIZE, 2))).hasMessageContaining("does not have the size");
        for (byte[] whole : List.of(zip(FILES), tarGz(FILES), zipBase64(FILES))) {
            assertThatThrownBy(() -> unpack(Arrays.copyOf(whole, whole.length - 6)))
                    .hasMessageContaining("cut short");
        }
    }

    @Test
    void anyChangedByteGivesFilesOrAClearError() throws IOException {
        int refused = 0;
        for (byte[] whole : List.of(commonsZip(ZipEntry.DEFLATED, Zip64Mode.Always), tarGz(FILES), zipBase64(FILES))) {
            for (int at = 0; at < whole.length; at++) {
                byte[] changed = whole.clone();
                changed[at] ^= (byte) 0x81;
                try {
                    assertThat(unpack(changed).values()).isSubsetOf(FILES.values());
                } catch (GrinException e) {
                    assertThat(e).hasMessageContaining("app.zip");
                    refused++;
                }
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void theLimitsApplyBeforeAnythingIsUnpacked() throws IOException {
        for (byte[] archive : List.of(zip(FILES), tarGz(FILES))) {
            assertThat(Archive.read(Bytes.of(archive), "a", new Limits(0, 908, 3, 0, 0, 0)).entries)
                    .hasSize(3);
            assertThatThrownBy(() -> Archive.read(Bytes.of(archive), "a", new Limits(0, 907, 3, 0, 0, 0)))
                    .hasMessageContainingAll("907 bytes", "limits.unpackedBytes");
            assertThatThrownBy(() -> Archive.read(Bytes.of(archive), "a", new Limits(0, 908, 2, 0, 0, 0)))
                    .hasMessageContainingAll("2 files", "limits.entries");
        }
    }

    @Test
    void aTarHeaderCannotFillTheMemory() {
        TarArchiveEntry longName = new TarArchiveEntry("././@LongLink", TarConstants.LF_GNUTYPE_LONGNAME);
        longName.setSize(200_000);
        byte[] tar = new byte[512 * 400];
        longName.writeEntryHeader(tar);

        assertThatThrownBy(() -> unpack(tar)).hasMessageContaining("belongs to no file");
    }

    @Test
    void aWrittenZipHasFoldersAndSizesBeforeData() throws IOException {
        Tree tree = Tree.of(Archives.files(FILES));
        byte[] zip = written(out -> ZipWriter.write(tree, out));

        assertThat(unpack(zip)).isEqualTo(FILES);
        ZipInputStream streamed = new ZipInputStream(new ByteArrayInputStream(zip));
        for (String name : List.of("a.lua", "c", "lib/", "lib/b.lua")) {
            ZipEntry entry = streamed.getNextEntry();
            assertThat(entry.getName()).isEqualTo(name);
            assertThat(entry.getSize()).isEqualTo(FILES.getOrDefault(name, "").length());
            assertThat(entry.getTimeLocal()).hasYear(2000);
        }
    }
}
