package grin.fuzz;

import static grin.fuzz.TargetSupport.accepted;
import static grin.fuzz.TargetSupport.agree;
import static grin.fuzz.TargetSupport.answer;
import static grin.fuzz.TargetSupport.isPlain;
import static grin.fuzz.TargetSupport.same;
import static grin.fuzz.TargetSupport.text;
import static grin.fuzz.TargetSupport.words;

import grin.model.Glob;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import grin.source.UrlRules;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** The parsers of single lines, each on both engines. */
final class NameTargets {
    private static final List<String> TAGS = List.of(
            "0",
            "0.0.1",
            "0.1",
            "1",
            "v1.0.1",
            "1.1-rc",
            "1.1",
            "1.2.3",
            "2-rc.1",
            "2.0",
            "3",
            "10",
            "rc",
            "1.1-fix",
            "1.1-mc1.2",
            "1.20.1-2.1",
            "ui-1.2");
    private static final String ALLOWED = """
            local lists, strings, range = require("util.lists"), require("util.strings"), require("model.range")
            local spec = { range = range.parse(input) }
            return table.concat(lists.filter(strings.findAll("%s", "%%S+"), function(tag)
                return range.allows(spec, tag)
            end), " ")
            """.formatted(String.join(" ", TAGS));

    private final BareLua lua;

    NameTargets(BareLua lua) {
        this.lua = lua;
    }

    List<Target> all() {
        return List.of(
                new Target(
                        "spec",
                        words("ann/app ann/app/v1 ann/app@^1.2 ann/app#main:a/b.lua ui@1 ./x file:/x gist:ab@1"
                                + " git+https://h.example/x.git#main https://h.example/x.zip github.ann.app@1"
                                + " https://github.com/ann/app/blob/main/a.lua github.com/ann/app/releases/tag/v1"
                                + " https://pastebin.com/raw/Ab1 https://gist.github.com/ann/ab"
                                + " <github.com/ann/app/tree/a/b> pastebin.com/raw.php?i=Ab1 git@github.com:ann/app.git"
                                + " gitlab.com/ann/app/-/blob/a/b codeberg.org/ann/app/src/tag/a h.example/a.lua"),
                        words(
                                "/ @ # : . .. .git SPACE ? % %2F github: git+ https:// tree/ latest www. zipball \" .zip \\ ~"),
                        this::spec),
                new Target(
                        "version",
                        List.of(
                                "1.2.3 v1.2.3",
                                "tool-1.0-rc.2 1.0-rc.10",
                                "1.0+b 1.0-final",
                                "beta mc1.7r2",
                                "v1.21.1-1.113.1 v1.97.3",
                                "1.18.x-2.1-rc 1.7-1.20"),
                        words("v 0 1 10 . .0 - + _ rc final x fix mc 2019"),
                        this::version),
                new Target(
                        "range",
                        List.of("^1.1", "~1.2.3", "1.x", ">=1 <2", ">1, <=2-rc", "^0.0 || 3.*", "rc"),
                        words("^ ~ > < = || | , SPACE . .x * 0 1 -rc v + -fix -mc1 ui-"),
                        this::range),
                new Target(
                        "glob",
                        List.of("*.lua|lib/a.lua", "a/**/b|a/x/y/b", "/a?/|ab/c", "**|a"),
                        words("* ** ? / ./ . - % $ ^ [ a \\"),
                        this::glob),
                new Target(
                        "rule",
                        List.of("{user}/{repo}#{version}|ann/app#1", "v{a}-{b}.x|v1-2.x"),
                        words("{ } {a} {version} / # .. $ \\ %"),
                        this::rule));
    }

    private boolean spec(byte[] input) throws IOException {
        String text = Text.decode(input);
        String java = answer(() -> Spec.parse(text));
        if (accepted(java)) {
            Spec spec = Spec.parse(text);
            same("it reads back as another", java, answer(() -> Spec.parse(spec.toString())));
            same("it reads back as another kind", spec, Spec.parse(spec.toString()));
        }
        String portable = lua.run("return require('model.specs').parse(input).text", input);
        // Only a host has drives and a home folder.
        boolean onHost = Stream.of(text.strip(), java).anyMatch(each -> each.matches("(?s)(~|\\p{L}:)([/\\\\].*)?"));
        return isPlain(input) && !onHost && !text.contains("%") && agree(java, portable);
    }

    private boolean version(byte[] input) {
        String[] tags = text(input).split(" ", 2);
        // Lua orders runs of up to 253 digits.
        if (tags.length < 2 || !isPlain(input) || input.length > 250) {
            return false;
        }
        Version first = new Version(tags[0]);
        Version second = new Version(tags[1]);
        same(
                "the order is lopsided",
                Integer.signum(first.compareTo(second)),
                -Integer.signum(second.compareTo(first)));
        String id = PackageId.of(PackageName.parse("a/b"), first).toString();
        String java = "%s %s %s %s %s %s"
                .formatted(
                        first.compareTo(second) > 0,
                        first.isStable(),
                        first.isDate(),
                        first.family(),
                        Range.compatibleWith(first),
                        id);
        return agree(java, lua.run("""
                local version, a, b = require("model.version"), input:match("(.-) (.*)")
                return ("%s %s %s %s %s %s"):format(version.isAbove({ version = a }, { version = b }),
                    version.parse(a).stable, version.parse(a).isDate, version.family(a),
                    require("model.range").compatibleWith(a),
                    require("model.package_names").id("a/b", a))
                """, input));
    }

    private boolean range(byte[] input) throws IOException {
        String java = answer(() -> {
            Range range = Range.parse(text(input));
            return String.join(
                    " ",
                    TAGS.stream().filter(tag -> range.allows(new Version(tag))).toList());
        });
        String portable = lua.run(ALLOWED, input);
        return isPlain(input) && input.length < 100 && agree(java, portable);
    }

    private boolean glob(byte[] input) {
        String[] parts = text(input).split("\\|", 2);
        if (parts.length < 2) {
            return false;
        }
        boolean matches = new Glob(parts[0]).matches(parts[1]);
        String portable = lua.run("""
                local glob, path = input:match("(.-)|(.*)")
                return tostring(require("model.glob").any({ glob })(path))
                """, input);
        // A clean path has no spaces round its names.
        return isPlain(input) && !text(input).contains(" ") && agree(String.valueOf(matches), portable) && matches;
    }

    private boolean rule(byte[] input) throws IOException {
        String[] parts = text(input).split("\\|", 2);
        if (parts.length < 2) {
            return false;
        }
        String java = answer(() -> UrlRules.address(parts[0], "https://h.example/" + parts[0], parts[1]));
        String portable = lua.run("""
                local rules, pattern, text = require("source.url_rules"), input:match("(.-)|(.*)")
                local rule = { pattern = pattern, url = "https://h.example/" .. pattern }
                return rules.address(rule, rules.match(rule, text))
                """, input);
        boolean wellFormed = parts[0].replaceAll("\\{\\w+}", "").indexOf('{') < 0 && !parts[0].contains("{url}");
        return isPlain(input) && wellFormed && agree(java, portable);
    }
}
