package grin.vm;

import org.luaj.vm2.compiler.Numerals;

/**
 * Tests bytes against the character classes of Lua patterns, such as {@code %a} and {@code %d}. The classes cover ASCII
 * only, whatever the host's locale.
 */
final class CharacterClass {
    private CharacterClass() {}

    /** Whether {@code %name} matches a byte. A capital letter negates its class; any other name matches itself. */
    static boolean contains(int name, int character) {
        boolean negated = name >= 'A' && name <= 'Z';
        return switch (negated ? name - 'A' + 'a' : name) {
            case 'a' -> isLetter(character) != negated;
            case 'c' -> (character < ' ' || character == 127) != negated;
            case 'd' -> isDigit(character) != negated;
            case 'g' -> between(character, '!', '~') != negated;
            case 'l' -> between(character, 'a', 'z') != negated;
            case 'p' -> (between(character, '!', '~') && !isLetter(character) && !isDigit(character)) != negated;
            case 's' -> Numerals.isSpace(character) != negated;
            case 'u' -> between(character, 'A', 'Z') != negated;
            case 'w' -> (isLetter(character) || isDigit(character)) != negated;
            case 'x' -> (isDigit(character) || between(character | 0x20, 'a', 'f')) != negated;
            case 'z' -> (character == 0) != negated;
            default -> name == character;
        };
    }

    static boolean isDigit(int character) {
        return between(character, '0', '9');
    }

    private static boolean isLetter(int character) {
        return between(character | 0x20, 'a', 'z');
    }

    private static boolean between(int character, char first, char last) {
        return character >= first && character <= last;
    }
}
