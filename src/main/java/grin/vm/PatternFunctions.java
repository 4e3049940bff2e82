package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;

import java.util.Arrays;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements the string functions that take a pattern: {@code find}, {@code match}, {@code gmatch} and {@code gsub}.
 * Where the game differs from Lua 5.2, they follow the game.
 */
final class PatternFunctions {
    private PatternFunctions() {}

    static Varargs find(LuaState state, BuiltinParameters args) {
        LuaString subject = args.string(1);
        LuaString pattern = args.string(2);
        if (RawValues.isTrue(args.get(4)) || isPlain(pattern)) {
            int at = indexOf(state, subject, pattern, start(args, subject));
            return at < 0 ? NIL : LuaValue.varargsOf(LuaValue.valueOf(at + 1), LuaValue.valueOf(at + pattern.m_length));
        }
        PatternMatcher matcher = new PatternMatcher(state.watchdog, subject, pattern, true);
        if (!matcher.search(start(args, subject))) {
            return NIL;
        }
        LuaValue first = LuaValue.valueOf(matcher.start() + 1);
        LuaValue last = LuaValue.valueOf(matcher.end());
        return matcher.hasCaptures()
                ? Tuple.join(new LuaValue[] {first, last}, 0, 2, matcher.captures())
                : LuaValue.varargsOf(first, last);
    }

    static Varargs match(LuaState state, BuiltinParameters args) {
        LuaString subject = args.string(1);
        PatternMatcher matcher = new PatternMatcher(state.watchdog, subject, args.string(2), true);
        return matcher.search(start(args, subject)) ? matcher.captures() : NIL;
    }

    static LuaValue iterate(LuaState state, BuiltinParameters args) {
        LuaString subject = args.string(1);
        PatternMatcher matcher = new PatternMatcher(state.watchdog, subject, args.string(2), false);
        return new Builtin(state, new Builtin.Function() {
            private int from;

            @Override
            public Varargs call(LuaState caller, BuiltinParameters unused) {
                // The game never starts a match at the very end, so "a" has no second, empty match of "a*".
                if (from >= subject.m_length || !matcher.search(from) || matcher.start() == subject.m_length) {
                    return NIL;
                }
                from = matcher.nextStart();
                return matcher.captures();
            }
        });
    }

    static Varargs substitute(LuaState state, BuiltinParameters args) {
        LuaString subject = args.string(1);
        PatternMatcher matcher = new PatternMatcher(state.watchdog, subject, args.string(2), true);
        LuaValue replacement = RawValues.isText(args.get(3)) ? args.string(3) : args.get(3);
        int limit = args.integer(4, Integer.MAX_VALUE);
        if (!replacement.isstring() && !replacement.isfunction() && !replacement.istable()) {
            throw new LuaFailure("bad argument: string/function/table expected");
        }
        ByteBuilder out = new ByteBuilder();
        int copied = 0;
        int count = 0;
        for (int from = 0; count < limit && matcher.search(from); from = matcher.nextStart()) {
            out.add(subject, copied, matcher.start());
            if (replacement instanceof LuaString template) {
                expand(state, template, matcher, out);
            } else {
                out.add(lookUp(state, replacement, matcher));
            }
            copied = matcher.end();
            count++;
            if (matcher.isAnchored()) {
                break;
            }
        }
        if (count == 0) {
            return LuaValue.varargsOf(subject, LuaValue.ZERO);
        }
        out.add(subject, copied, subject.m_length);
        return LuaValue.varargsOf(out.build(), LuaValue.valueOf(count));
    }

    /** As in Lua 5.1, a percent sign before anything but a digit stands for that character. */
    private static void expand(LuaState state, LuaString template, PatternMatcher matcher, ByteBuilder out) {
        for (int i = 0; i < template.m_length; i++) {
            int character = RawValues.byteAt(template, i);
            if (character != '%') {
                out.add(character);
                continue;
            }
            state.watchdog.poll();
            int escaped = ++i < template.m_length ? RawValues.byteAt(template, i) : 0;
            if (escaped == '0') {
                out.add(matcher.whole());
            } else if (escaped >= '1' && escaped <= '9') {
                out.add(RawValues.text(matcher.capture(escaped - '1')));
            } else {
                out.add(escaped);
            }
        }
    }

    private static LuaString lookUp(LuaState state, LuaValue replacement, PatternMatcher matcher) {
        LuaValue value = replacement.istable()
                ? state.operators.index(replacement, matcher.capture(0))
                : state.call(replacement, matcher.captures()).arg1();
        if (!RawValues.isTrue(value)) {
            return matcher.whole();
        } else if (!RawValues.isText(value)) {
            throw new LuaFailure("invalid replacement value (a " + value.typename() + ")");
        }
        return RawValues.text(value);
    }

    /** Returns where a search starts, counted from 0. As in Lua 5.1, a start past the end counts as the end. */
    private static int start(BuiltinParameters args, LuaString subject) {
        return Math.min(Math.max(RawValues.position(args.integer(3, 1), subject) - 1, 0), subject.m_length);
    }

    private static boolean isPlain(LuaString pattern) {
        for (int i = 0; i < pattern.m_length; i++) {
            if ("^$*+?.([%-".indexOf(RawValues.byteAt(pattern, i)) >= 0) {
                return false;
            }
        }
        return true;
    }

    private static int indexOf(LuaState state, LuaString subject, LuaString wanted, int from) {
        int length = wanted.m_length;
        if (length == 0) {
            return from;
        }
        byte first = wanted.m_bytes[wanted.m_offset];
        for (int at = subject.m_offset + from; at <= subject.m_offset + subject.m_length - length; at++) {
            if (subject.m_bytes[at] == first) {
                if (Arrays.equals(
                        subject.m_bytes, at, at + length, wanted.m_bytes, wanted.m_offset, wanted.m_offset + length)) {
                    return at - subject.m_offset;
                }
                state.watchdog.poll();
            }
        }
        return -1;
    }
}
