import fc from "fast-check";
import { expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { analyze, assemble, consult, decode, equalTerms, format, parse } from "../src/index.js";
import { SPECIFIERS } from "../src/syntax/segments.js";
import { vocabularyOf } from "../src/vocabulary.js";
import { literalTerms } from "./terms.js";

const problems = (text) =>
  analyze(text).diagnostics.map(
    ({ location, message }) => `${location.line}:${location.column} ${message}`,
  );

it("is the inverse of format", () => {
  fc.assert(
    fc.property(literalTerms, (term) => {
      expect(equalTerms(parse(format(term)), term)).toBe(true);
    }),
  );
});

// The values are those of OTP 29.
it.each([
  ["2#0.101#e3", "5.0"],
  ["16#.1", "0.0625"],
  ["<<6#4511223033135200135013110/float-little>>", "<<30,243,49,161,93,1,244,67>>"],
  ["3#0.1", "0.3333333333333333"],
  ["16#f.f#e1_0", "17523466567680.0"],
  ["2#0.1#e-1073", "5.0e-324"],
  ["$\\^?", "127"],
  ['~"é\\n"', '<<"é\\n"/utf8>>'],
  ["~B(a\\n)", '<<"a\\\\n">>'],
  ["~s{é\\}}", '"é}"'],
  ['<<~s"é"/utf8>>', '<<"é"/utf8>>'],
  ['"""\n  a\\n\n   b\n\n  """', '"a\\\\n\\n b\\n"'],
  ['""""\n"""\n""""', '"\\"\\"\\""'],
  ['~b"""\n  a\\n\\\n  b\n  """', '<<"a\\n\\nb">>'],
  ['"""\n"""', "[]"],
])("reads the newer form %j", (text, expected) => {
  expect(format(parse(text))).toBe(expected);
});

it.each([
  ["{a, B}", "1:5 a term cannot hold a variable; the atom is written 'B'"],
  ["{t, 60 * 1000}", '1:8 expected "," or "}", found "*"; a term cannot compute'],
  ["[a,]", '1:4 expected a term, found "]"'],
  ["{a,\n end}", "2:2 \"end\" is a reserved word; the atom is written 'end'"],
  ["#{a := 1}", '1:5 expected "=>", found ":="'],
  ["{a, “b”}", "1:5 expected a term, found a curly quote (U+201C)"],
  ['{a, "b}', '1:5 this text has no closing "'],
  ["<0.1.0>", "1:1 a pid, port, reference, closure or record cannot be read from text"],
  ["8#9", "1:1 expected the digits of base 8"],
  ["1.0e999", "1:1 the number is too large for a float"],
  ["<<1/utf>>", '1:5 unknown type "utf"; did you mean "utf8"?'],
  ["<<<<1>>>>", "1:3 this segment cannot hold a value of the type binary without /binary"],
  ["<<0:99999999999>>", "1:3 the binaries are larger than a text of this size may ask for"],
  ['"""\na\n  """', "2:1 this line is not indented as the closing quotes are"],
  ["a. b", "1:5 expected a full stop and then a space, found the end"],
  ['<<"€">>', "1:3 only the low 8 bits of a value are kept; text may need /utf8"],
  ["#{a => 1, a => 2}", "1:11 this key replaces an earlier one"],
])("says what is wrong with %j", (text, problem) => {
  expect(problems(text)).toEqual([problem]);
});

it("reports each wrong term of a file", () => {
  expect(
    problems("{a, }.\n{b, 1}.\n{c, X}. % why\n{d}.\n").map((each) => each.slice(0, 3)),
  ).toEqual(["1:5", "3:5"]);
});

it("tells one term from a file of them", () => {
  expect([consult("% nothing"), consult("a.% b\n1.\n2.0.").map(format)]).toEqual([
    [],
    ["a", "1", "2.0"],
  ]);
  expect(() => consult("a")).toThrow("expected a full stop");
  expect(() => parse("a. b.")).toThrow(
    "1:4: error: a second term starts here; consult reads them all",
  );
  expect(thrownBy(() => parse(" % nothing")).message).toContain("the text has no term");
});

it("assembles several terms as a list, and says so unless that was asked for", () => {
  const result = (text, options) => {
    const { bytes, warnings } = assemble(text, options);
    return [format(decode(bytes)), warnings.length];
  };
  expect([result("a."), result("a. b."), result("a.", { consult: true })]).toEqual([
    ["a", 0],
    ["[a,b]", 1],
    ["[a]", 0],
  ]);
  expect(assemble("{a,[1|[2]]}", { minorVersion: 1 }).bytes).toEqual(
    hex("83 6802 64000161 6b00020102"),
  );
});

it("heeds a comment that names the encoding", () => {
  expect(format(parse(utf8('"é"')))).toBe('"é"');
  expect(format(parse(utf8('%% -*- coding: latin-1 -*-\n"é"')))).toBe('"Ã©"');
});

it("reads deep terms and long lists", () => {
  const deep = `${"{".repeat(50_000)}${"}".repeat(50_000)}`;
  expect(format(parse(deep))).toBe(deep);
  expect(() => parse(deep, { maxDepth: 9 })).toThrow(
    "1:10: error: terms nest deeper than the limit of 9",
  );
  const long = `${"[a|".repeat(50_000)}[]${"]".repeat(50_000)}`;
  expect(parse(long, { maxDepth: 1 }).elements).toHaveLength(50_000);
});

it("has help for each type of a segment, and offers those only in a binary", () => {
  const offered = (before) =>
    vocabularyOf()
      .expect(before)
      .map(({ name }) => name);
  expect(offered("{<<1/big-")).toEqual([...Object.keys(SPECIFIERS), "unit"]);
  expect(offered("{<<1>>, fun a:b/")).toEqual(["fun"]);
});
