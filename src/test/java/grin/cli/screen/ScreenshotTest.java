package grin.cli.screen;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ScreenshotTest {
    private static final int RED = 0xcc4c4c;

    @AutoClose
    private final User user = new User();

    private long pixelsOf(int colour) throws IOException {
        BufferedImage image = ImageIO.read(user.folder.resolve("out/shot.png").toFile());
        return Arrays.stream(image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
                .filter(pixel -> (pixel & 0xffffff) == colour)
                .count();
    }

    @Test
    void eachScreenHasItsOwnPaletteAndScale() throws IOException {
        user.lua("""
                local monitor = peripheral.wrap("left")
                monitor.setTextScale(1.5)
                monitor.setPaletteColour(colours.red, 0x123456)
                monitor.blit("\\137", "e", "f")
                term.blit(" ", "0", "e")
                """, "--attach", "left=monitor:2x1", "--screenshot", "out/shot.png");

        assertThat(pixelsOf(RED)).isEqualTo(12 * 18);
        assertThat(pixelsOf(0x123456)).isEqualTo(2 * 9 * 9);
    }

    @Test
    void aTestRunShowsItsFirstFailure() throws IOException {
        user.has("a_spec.lua", """
                it("fails", function() term.blit(" ", "0", "e") error("no") end)
                it("clears", term.clear)
                """);

        assertThat(user.tries("test", "--screenshot", "out/shot.png").code()).isOne();
        assertThat(pixelsOf(RED)).isEqualTo(12 * 18);
    }

    @Test
    void aNameThatIsNoPictureIsRefused() {
        user.has("main.lua", "print(1)");

        assertThat(user.tries("run", "--screenshot", "main.lua", "id").err()).contains("ends in .png");
        assertThat(user.folder.resolve("main.lua")).hasContent("print(1)");
    }

    @Test
    void everyVisibleCharacterHasAShape() {
        assertThat(IntStream.range(0, 256).filter(character -> IntStream.range(0, PixelFont.WIDTH * PixelFont.HEIGHT)
                        .noneMatch(at -> PixelFont.isInk(character, at % PixelFont.WIDTH, at / PixelFont.WIDTH))))
                .containsExactly(0, 9, 10, 13, 32, 128, 160);
    }
}
