package grin.cli.screen;

import grin.computer.Computer;
import grin.computer.Frame;
import grin.computer.GameCharset;
import grin.computer.Row;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.apiguardian.api.API;

/**
 * A picture of a computer's screen and of every other screen and monitor in its scene, side by side, each under its name.
 * It sets every pixel itself, so it needs no display and no system font, and the same screens give the same picture.
 */
@API(status = API.Status.INTERNAL)
public final class Screenshot {
    /** How many pixels wide one pixel of the font is drawn, at text scale 1. */
    private static final int ZOOM = 2;

    /** A scene that would take more pixels than this is drawn at half the size. */
    private static final long MAX_PIXELS = 16_000_000;

    private static final int MIN_ROW_WIDTH = 2000;
    private static final int GAP = 16;
    private static final int BORDER = 6;
    private static final int TITLE_HEIGHT = PixelFont.HEIGHT * ZOOM + 4;
    private static final int BACKDROP = 0x2b2d31;
    private static final int TITLE_COLOUR = 0xd0d0d0;
    private static final int BORDER_COLOUR = 0xb5a642;

    private record Picture(String title, Frame frame, double textScale) {}

    /** A picture with its zoom, and the top left corner of its title. */
    private record Panel(Picture picture, int zoom, int left, int top) {
        int screenWidth() {
            return picture.frame.rows().get(0).width() * PixelFont.WIDTH * zoom;
        }

        int screenHeight() {
            return picture.frame.rows().size() * PixelFont.HEIGHT * zoom;
        }

        int right() {
            return left + Math.max(screenWidth() + 2 * BORDER, picture.title.length() * PixelFont.WIDTH * ZOOM);
        }

        int bottom() {
            return top + TITLE_HEIGHT + screenHeight() + 2 * BORDER;
        }
    }

    private final List<Picture> pictures = new ArrayList<>();

    /** Notes what the screens show now. */
    public Screenshot(Computer first) {
        for (SceneScreen screen : SceneScreen.around(first)) {
            pictures.add(new Picture(GameCharset.fromUnicode(screen.title()), screen.frame(), screen.textScale()));
        }
    }

    /** Draws the picture, and returns the contents of a PNG file. */
    public byte[] toPng() throws IOException {
        List<Panel> panels = layOut();
        int width = panels.stream().mapToInt(Panel::right).max().orElse(0) + GAP;
        int height = panels.stream().mapToInt(Panel::bottom).max().orElse(0) + GAP;
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        fill(image, 0, 0, width, height, BACKDROP);
        panels.forEach(panel -> draw(image, panel));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        }
        return bytes.toByteArray();
    }

    /** Places the panels from left to right, in as many rows as keep a large scene roughly square. */
    private List<Panel> layOut() {
        long pixels = 0;
        for (Picture picture : pictures) {
            Panel alone = panel(picture, ZOOM, 0, 0);
            pixels += (long) alone.right() * alone.bottom();
        }
        int zoom = pixels > MAX_PIXELS ? ZOOM / 2 : ZOOM;
        double rowWidth = Math.max(MIN_ROW_WIDTH, Math.sqrt((double) pixels) * zoom / ZOOM);
        List<Panel> panels = new ArrayList<>();
        int left = GAP;
        int top = GAP;
        int bottom = 0;
        for (Picture picture : pictures) {
            Panel panel = panel(picture, zoom, left, top);
            if (left > GAP && panel.right() > rowWidth) {
                top = bottom + GAP;
                panel = panel(picture, zoom, GAP, top);
            }
            panels.add(panel);
            left = panel.right() + GAP;
            bottom = Math.max(bottom, panel.bottom());
        }
        return panels;
    }

    private static Panel panel(Picture picture, int zoom, int left, int top) {
        return new Panel(picture, (int) Math.ceil(picture.textScale * zoom), left, top);
    }

    private static void draw(BufferedImage image, Panel panel) {
        String title = panel.picture.title;
        for (int i = 0; i < title.length(); i++) {
            stamp(image, title.charAt(i), panel.left + i * PixelFont.WIDTH * ZOOM, panel.top, ZOOM, TITLE_COLOUR);
        }
        int borderTop = panel.top + TITLE_HEIGHT;
        fill(image, panel.left, borderTop, panel.screenWidth() + 2 * BORDER, panel.bottom() - borderTop, BORDER_COLOUR);

        Frame frame = panel.picture.frame;
        int cellWidth = PixelFont.WIDTH * panel.zoom;
        int cellHeight = PixelFont.HEIGHT * panel.zoom;
        for (int y = 0; y < frame.rows().size(); y++) {
            Row row = frame.rows().get(y);
            int top = borderTop + BORDER + y * cellHeight;
            for (int x = 0; x < row.width(); x++) {
                int left = panel.left + BORDER + x * cellWidth;
                int ink = frame.palette().get(row.foreground(x));
                fill(image, left, top, cellWidth, cellHeight, frame.palette().get(row.background(x)));
                stamp(image, row.character(x), left, top, panel.zoom, ink);
                if (frame.cursorBlinks() && x == frame.cursorX() && y == frame.cursorY()) {
                    stamp(image, '_', left, top, panel.zoom, ink);
                }
            }
        }
    }

    private static void stamp(BufferedImage image, int character, int left, int top, int zoom, int colour) {
        for (int y = 0; y < PixelFont.HEIGHT; y++) {
            for (int x = 0; x < PixelFont.WIDTH; x++) {
                if (PixelFont.isInk(character, x, y)) {
                    fill(image, left + x * zoom, top + y * zoom, zoom, zoom, colour);
                }
            }
        }
    }

    private static void fill(BufferedImage image, int left, int top, int width, int height, int colour) {
        int[] line = new int[width];
        Arrays.fill(line, colour);
        for (int y = top; y < top + height; y++) {
            image.getRaster().setDataElements(left, y, width, 1, line);
        }
    }
}
