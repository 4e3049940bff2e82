package grin.peripheral;

import grin.computer.Attachment;
import grin.vm.Args;
import grin.vm.LuaFailure;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/**
 * A speaker. It makes no sound, but accepts notes, sounds and audio at the game's pace, and remembers what it played.
 */
@API(status = API.Status.STABLE)
public final class Speaker extends AbstractPeripheral {
    /** One call of {@code playNote} or {@code playSound}; the name is that of the instrument or of the sound. */
    public record Sound(String name, double volume, double pitch) {}

    private static final Set<String> INSTRUMENTS = Set.of(
            "banjo",
            "basedrum",
            "bass",
            "bell",
            "bit",
            "chime",
            "cow_bell",
            "didgeridoo",
            "flute",
            "guitar",
            "harp",
            "hat",
            "iron_xylophone",
            "pling",
            "snare",
            "xylophone");

    private static final int MAX_NOTES_PER_TICK = 8;
    private static final int MAX_SAMPLES = 128 * 1024;
    private static final int MAX_VOLUME = 3;
    private static final int MAX_REMEMBERED = 10_000;
    private static final int SAMPLES_PER_TICK = 48_000 / 20;

    /** The speaker asks for more audio when this much is left to play. */
    private static final int LEAD_TICKS = 10;

    private final Deque<Sound> played = new ArrayDeque<>();
    private long noteTick = -1;
    private int notesInTick;
    private long soundTick = -1;
    private long samplesPlayed;
    private double audioEndTick;
    private boolean bufferFull;

    /** Counts the calls of {@code stop}, so that audio from before one announces nothing after it. */
    private int stops;

    public Speaker() {
        super(List.of("speaker"));
        table.define("playNote", this::playNote)
                .define("playSound", this::playSound)
                .define("playAudio", this::playAudio)
                .action("stop", (caller, args) -> stop());
    }

    /** Returns the last 10,000 notes and sounds, oldest first. */
    public synchronized List<Sound> played() {
        return List.copyOf(played);
    }

    /** Returns how many samples {@code playAudio} has accepted, at 48,000 for each second. */
    public synchronized long samplesPlayed() {
        return samplesPlayed;
    }

    @Override
    public void detach(Attachment computer) {
        super.detach(computer);
        stop();
    }

    private synchronized boolean playNote(Attachment caller, Args args) {
        Sound note = sound(args);
        if (!INSTRUMENTS.contains(note.name.toLowerCase(Locale.ROOT))) {
            throw new LuaFailure("Invalid instrument, \"" + note.name + "\"!");
        }
        notesInTick = noteTick == caller.ticks() ? notesInTick : 0;
        noteTick = caller.ticks();
        if (notesInTick == MAX_NOTES_PER_TICK) {
            return false;
        }
        notesInTick++;
        remember(note);
        return true;
    }

    private synchronized boolean playSound(Attachment caller, Args args) {
        Sound sound = sound(args);
        if (!sound.name.matches("([a-z0-9_.-]*:)?[a-z0-9_./-]*")) {
            throw new LuaFailure("Malformed sound name '" + sound.name + "' ");
        }
        if (soundTick == caller.ticks() || bufferFull || audioEndTick > caller.ticks()) {
            return false;
        }
        soundTick = caller.ticks();
        remember(sound);
        return true;
    }

    private synchronized boolean playAudio(Attachment caller, Args args) {
        LuaTable audio = args.table(1);
        volume(args);
        int length = audio.rawlen();
        if (length == 0 || length > MAX_SAMPLES) {
            throw new LuaFailure(length == 0 ? "Cannot play empty audio" : "Audio data is too large");
        }
        if (bufferFull) {
            return false;
        }
        for (int index = 1; index <= length; index++) {
            checkSample(audio.rawget(index), index);
        }
        bufferFull = true;
        samplesPlayed += length;
        long now = caller.ticks();
        int stopsBefore = stops;
        caller.after(Math.max(1, (long) audioEndTick - LEAD_TICKS - now), () -> bufferEmptied(stopsBefore));
        audioEndTick = Math.max((double) now, audioEndTick) + (double) length / SAMPLES_PER_TICK;
        return true;
    }

    private synchronized void bufferEmptied(int stopsBefore) {
        if (stops == stopsBefore) {
            bufferFull = false;
            announce("speaker_audio_empty");
        }
    }

    private synchronized void stop() {
        stops++;
        bufferFull = false;
        audioEndTick = 0;
    }

    private void remember(Sound sound) {
        if (played.size() == MAX_REMEMBERED) {
            played.remove();
        }
        played.add(sound);
    }

    private static void checkSample(LuaValue sample, int index) {
        if (sample.type() != LuaValue.TNUMBER) {
            throw new LuaFailure("table item #" + index + " is not a number (got " + sample.typename() + ")");
        }
        if (!(sample.todouble() > Byte.MIN_VALUE - 1 && sample.todouble() < Byte.MAX_VALUE + 1)) {
            throw new LuaFailure("table item #" + index + " must be between -128 and 127");
        }
    }

    private static Sound sound(Args args) {
        return new Sound(args.string(1), volume(args), args.has(3) ? args.finite(3) : 1);
    }

    private static double volume(Args args) {
        return args.has(2) ? Math.max(0, Math.min(MAX_VOLUME, args.finite(2))) : 1;
    }
}
