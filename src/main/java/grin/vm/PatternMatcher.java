package grin.vm;

import java.util.Arrays;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Matches one Lua pattern against one string, by backtracking. Positions count from 0. It polls the watchdog and limits
 * its recursion, so no pattern can hang the VM or overflow the Java stack.
 */
final class PatternMatcher {
    private static final int FAILED = -1;
    private static final int MAX_CAPTURES = 32;
    private static final int MAX_DEPTH = 2000;

    /** These take the place of a capture's end: OPEN until it is closed, and POSITION for the capture {@code ()}. */
    private static final int OPEN = -1;

    private static final int POSITION = -2;
    private static final int[] NO_CAPTURES = {};

    private final Watchdog watchdog;
    private final LuaString subject;
    private final LuaString pattern;
    private final boolean anchored;

    /** The start and the end of each capture. */
    private int[] bounds = NO_CAPTURES;

    private int captureCount;
    private int start;
    private int end;

    /** Without {@code mayAnchor}, a leading caret is an ordinary character. */
    PatternMatcher(Watchdog watchdog, LuaString subject, LuaString pattern, boolean mayAnchor) {
        this.watchdog = watchdog;
        this.subject = subject;
        this.pattern = pattern;
        this.anchored = mayAnchor && symbol(0) == '^';
    }

    /** Looks for the first match that starts at {@code from} or later. */
    boolean search(int from) {
        int firstItemEnd = anchored ? -1 : endOfRequiredClass();
        for (start = from; start <= subject.m_length; start++) {
            if (firstItemEnd > 0 && !accepts(start, 0, firstItemEnd)) {
                continue;
            }
            captureCount = 0;
            end = match(start, anchored ? 1 : 0, 0);
            if (end != FAILED || anchored) {
                return end != FAILED;
            }
        }
        return false;
    }

    /** If every match must start with the pattern's first character class, returns where it ends; otherwise -1. */
    private int endOfRequiredClass() {
        int first = symbol(0);
        int escaped = first == '%' ? symbol(1) : 'a';
        if (first < 0
                || first == '('
                || first == ')'
                || first == '$'
                || escaped == 'b'
                || escaped == 'f'
                || CharacterClass.isDigit(escaped)) {
            return -1;
        }
        int after = endOfClass(0);
        return symbol(after) == '*' || symbol(after) == '?' || symbol(after) == '-' ? -1 : after;
    }

    boolean isAnchored() {
        return anchored;
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    /** Returns the position at which to search for the next match. */
    int nextStart() {
        return end == start ? end + 1 : end;
    }

    LuaString whole() {
        return subject.substring(start, end);
    }

    boolean hasCaptures() {
        return captureCount > 0;
    }

    /** Returns a capture. If the pattern has none, the whole match counts as the first. */
    LuaValue capture(int index) {
        if (index >= Math.max(captureCount, 1)) {
            throw new LuaFailure("invalid capture index");
        } else if (captureCount == 0) {
            return whole();
        }
        int to = bounds[2 * index + 1];
        if (to == OPEN) {
            throw new LuaFailure("unfinished capture");
        }
        return to == POSITION ? LuaValue.valueOf(bounds[2 * index] + 1) : subject.substring(bounds[2 * index], to);
    }

    Varargs captures() {
        if (captureCount <= 1) {
            return capture(0);
        }
        LuaValue[] values = new LuaValue[captureCount];
        for (int i = 0; i < values.length; i++) {
            values[i] = capture(i);
        }
        return new Tuple(values, 0);
    }

    /** Matches the pattern from index {@code item} at position {@code from}; returns where the match ends. */
    private int match(int from, int item, int depth) {
        if (depth > MAX_DEPTH) {
            throw new LuaFailure("pattern too complex");
        }
        int at = from;
        int p = item;
        while (at != FAILED && p < pattern.m_length) {
            watchdog.poll();
            int symbol = symbol(p);
            int escaped = symbol == '%' ? symbol(p + 1) : -1;
            if (symbol == '(') {
                return openCapture(at, p, depth);
            } else if (symbol == ')') {
                return closeCapture(at, p, depth);
            } else if (symbol == '$' && p + 1 == pattern.m_length) {
                return at == subject.m_length ? at : FAILED;
            } else if (escaped == 'b') {
                at = balanced(at, p + 2);
                p += 4;
            } else if (escaped == 'f') {
                at = frontier(at, p + 2);
                p = endOfClass(p + 2);
            } else if (escaped >= '0' && escaped <= '9') {
                at = backReference(at, escaped - '1');
                p += 2;
            } else {
                int after = endOfClass(p);
                int repetition = symbol(after);
                if (repetition == '*' || repetition == '+' || repetition == '?') {
                    return matchGreedy(at, p, after, depth);
                } else if (repetition == '-') {
                    return matchLazy(at, p, after, depth);
                }
                at = accepts(at, p, after) ? at + 1 : FAILED;
                p = after;
            }
        }
        return at;
    }

    private int matchGreedy(int from, int p, int after, int depth) {
        int repetition = symbol(after);
        int limit = repetition == '?' ? from + 1 : subject.m_length;
        int at = from;
        while (at < limit && accepts(at, p, after)) {
            at++;
        }
        for (int least = repetition == '+' ? from + 1 : from; at >= least; at--) {
            int matched = match(at, after + 1, depth + 1);
            if (matched != FAILED) {
                return matched;
            }
        }
        return FAILED;
    }

    private int matchLazy(int from, int p, int after, int depth) {
        for (int at = from; ; at++) {
            int matched = match(at, after + 1, depth + 1);
            if (matched != FAILED || !accepts(at, p, after)) {
                return matched;
            }
        }
    }

    private int openCapture(int at, int p, int depth) {
        if (captureCount == MAX_CAPTURES) {
            throw new LuaFailure("too many captures");
        } else if (2 * captureCount == bounds.length) {
            bounds = Arrays.copyOf(bounds, bounds.length + 8);
        }
        boolean position = symbol(p + 1) == ')';
        bounds[2 * captureCount] = at;
        bounds[2 * captureCount + 1] = position ? POSITION : OPEN;
        captureCount++;
        int matched = match(at, position ? p + 2 : p + 1, depth + 1);
        if (matched == FAILED) {
            captureCount--;
        }
        return matched;
    }

    private int closeCapture(int at, int p, int depth) {
        int slot = 2 * captureCount - 1;
        while (slot > 0 && bounds[slot] != OPEN) {
            slot -= 2;
        }
        if (slot < 0) {
            throw new LuaFailure("invalid pattern capture");
        }
        bounds[slot] = at;
        int matched = match(at, p + 1, depth + 1);
        if (matched == FAILED) {
            bounds[slot] = OPEN;
        }
        return matched;
    }

    private int backReference(int at, int index) {
        if (index < 0 || index >= captureCount || bounds[2 * index + 1] == OPEN) {
            throw new LuaFailure("invalid capture index");
        }
        int length = bounds[2 * index + 1] - bounds[2 * index];
        boolean same = length >= 0
                && length <= subject.m_length - at
                && LuaString.equals(subject, bounds[2 * index], subject, at, length);
        return same ? at + length : FAILED;
    }

    private int balanced(int from, int p) {
        if (p + 1 >= pattern.m_length) {
            throw new LuaFailure("unbalanced pattern");
        } else if (from == subject.m_length || RawValues.byteAt(subject, from) != symbol(p)) {
            return FAILED;
        }
        int open = 1;
        for (int at = from + 1; at < subject.m_length; at++) {
            int character = RawValues.byteAt(subject, at);
            open += character == symbol(p + 1) ? -1 : character == symbol(p) ? 1 : 0;
            if (open == 0) {
                return at + 1;
            }
        }
        return FAILED;
    }

    @SuppressWarnings("OrphanedFormatString")
    private int frontier(int at, int p) {
        if (symbol(p) != '[') {
            throw new LuaFailure("missing '[' after '%f' in pattern");
        }
        int after = endOfClass(p);
        int before = at == 0 ? 0 : RawValues.byteAt(subject, at - 1);
        int here = at == subject.m_length ? 0 : RawValues.byteAt(subject, at);
        return !inSet(before, p, after) && inSet(here, p, after) ? at : FAILED;
    }

    /** Returns the index just after the single character, escape or set at index {@code p} of the pattern. */
    private int endOfClass(int p) {
        int symbol = symbol(p);
        if (symbol == '%' && p + 1 == pattern.m_length) {
            throw new LuaFailure("malformed pattern (ends with '%')");
        } else if (symbol != '[') {
            return symbol == '%' ? p + 2 : p + 1;
        }
        int at = symbol(p + 1) == '^' ? p + 2 : p + 1;
        do {
            if (at >= pattern.m_length) {
                throw new LuaFailure("malformed pattern (missing ']')");
            }
            at += symbol(at) == '%' ? 2 : 1;
        } while (symbol(at) != ']');
        return at + 1;
    }

    private boolean accepts(int at, int p, int after) {
        if (at >= subject.m_length) {
            return false;
        }
        int character = RawValues.byteAt(subject, at);
        int symbol = symbol(p);
        return switch (symbol) {
            case '.' -> true;
            case '%' -> CharacterClass.contains(symbol(p + 1), character);
            case '[' -> inSet(character, p, after);
            default -> symbol == character;
        };
    }

    private boolean inSet(int character, int p, int after) {
        watchdog.poll();
        boolean negated = symbol(p + 1) == '^';
        for (int at = negated ? p + 2 : p + 1; at < after - 1; at++) {
            int symbol = symbol(at);
            boolean found;
            if (symbol == '%') {
                found = CharacterClass.contains(symbol(++at), character);
            } else if (symbol(at + 1) == '-' && at + 2 < after - 1) {
                at += 2;
                found = character >= symbol && character <= symbol(at);
            } else {
                found = character == symbol;
            }
            if (found) {
                return !negated;
            }
        }
        return negated;
    }

    /** Returns the pattern's byte at an index, or -1 past its end. */
    private int symbol(int p) {
        return p < pattern.m_length ? RawValues.byteAt(pattern, p) : -1;
    }
}
