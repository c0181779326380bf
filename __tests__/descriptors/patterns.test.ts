import { RegexMatch } from "validated-descriptors";
import { expectMisuse } from "../support";

// The verdicts are those of Python's re.search.
test.each([
  ["(?P<c>[ab])(?P=c)", "xbb", "ab"],
  ["\\Aa\\Z", "a", "a\n"],
  ["(?m)\\Aa$", "a\nb", "b\na"],
  ["(?m)^a\\Z", "b\na", "a\nb"],
  ["(?i)abc", "ABC", "abd"],
  ["(?is)a.b", "A\nb", "ab"],
  ["(?i)(?s)a.b", "A\nb", "ab"],
  ["a(?#note)b", "ab", "a#b"],
  ["^a{,2}$", "aa", "aaa"],
  ["^a{x}$", "a{x}", "a"],
  ["^[]a]+$", "]a", "b"],
  ["^[^]]$", "a", "]"],
  ["^a]$", "a]", "a"],
  ["^\\-\\ \\#\\_\\é$", "- #_é", "-"],
  ["^[a\\-c]$", "-", "b"],
  ["^[(?P<]$", "P", "Q"],
  ["^\\\\A$", "\\A", ""],
  ["^.$", "😀", "ab"],
  ["^\\U0001F600\\a\\101\\0$", "😀\x07A\0", "U"],
  ["^(a)\\1$", "aa", "a\x01"],
])("%j finds %j but not %j", (pattern, found, missed) => {
  expect([RegexMatch(pattern).is(found), RegexMatch(pattern).is(missed)]).toEqual([true, false]);
});

test.each(["(?x) a", "(?L)a", "a(?i)b", "(?>a)", "a++", "(a)?(?(1)b|c)", "\\N{DASH}", "[\\A]", "(", "[a", "\\q"])(
  "%j has no equivalent",
  (pattern) => expectMisuse(() => RegexMatch(pattern), "RegexMatch cannot use the pattern"),
);
