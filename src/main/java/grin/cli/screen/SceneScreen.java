package grin.cli.screen;

import grin.computer.Computer;
import grin.computer.Frame;
import grin.computer.GameCharset;
import grin.peripheral.Monitor;
import grin.scene.PlacedComputer;
import grin.scene.Scene;
import java.util.ArrayList;
import java.util.List;

/** Something in a scene that shows a picture: a computer's screen, or a monitor. Any thread may read it. */
sealed interface SceneScreen {
    /** Returns its name for people, in Unicode. */
    String title();

    Frame frame();

    /** Returns how large its characters are, as a multiple of those on a computer. */
    double textScale();

    /** Lists the first computer's screen, then the monitors of its scene, and then the other computers' screens. */
    static List<SceneScreen> around(Computer first) {
        List<SceneScreen> screens = new ArrayList<>(List.of(new OfComputer(first)));
        Scene scene = Scene.of(first);
        if (scene != null) {
            scene.monitors().forEach(named -> screens.add(new OfMonitor(named.name(), named.monitor())));
            scene.computers().stream()
                    .skip(1)
                    .map(PlacedComputer::computer)
                    .forEach(other -> screens.add(new OfComputer(other)));
        }
        return screens;
    }

    /** The screen of a computer, a turtle or a pocket computer. */
    record OfComputer(Computer computer) implements SceneScreen {
        @Override
        public String title() {
            String label = computer.label();
            return "computer " + computer.id() + (label == null ? "" : " (" + GameCharset.toUnicode(label) + ")");
        }

        @Override
        public Frame frame() {
            return computer.frame();
        }

        @Override
        public double textScale() {
            return 1;
        }
    }

    /** A monitor, with the place or the network name that the scene knows it by. */
    record OfMonitor(String name, Monitor monitor) implements SceneScreen {
        @Override
        public String title() {
            return name.startsWith("monitor") ? name : "monitor " + name;
        }

        @Override
        public Frame frame() {
            return monitor.frame();
        }

        @Override
        public double textScale() {
            return monitor.textScale();
        }
    }
}
