import fc from "fast-check";

const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(""));
const oneOf = (words) => fc.constantFrom(...words.split(" "));
const maybe = (text) => fc.oneof(fc.constant(""), text);
const many = (item, separator = "", maxLength = 4) =>
  fc.array(item, { maxLength }).map((items) => items.join(separator));

const space = fc.constantFrom("", "", "", " ", "\n\t", " % a 'comment'.\n", "\u00a0");
const character = fc.oneof(
  { weight: 4, arbitrary: oneOf("a Z 7 % . é € 😀 \n ) ]") },
  {
    weight: 2,
    arbitrary: joined("\\", oneOf(`b d e f n r s t v \\ " ' q 0 18 101 777 x41 x{1F600} ^a ^Z ^[`)),
  },
);
const digits = fc.oneof(
  oneOf("0 1 8 16 65 255 256 1_000 007 65504 65520"),
  fc.bigInt(0n, 2n ** 80n).map(String),
);
const based = fc
  .tuple(fc.integer({ min: 2, max: 36 }), fc.bigInt(0n, 2n ** 200n), fc.nat(200))
  .map(([base, value, shift]) => `${base}#${(value >> BigInt(shift)).toString(base)}`);
const number = joined(
  oneOf("    - +"),
  fc.oneof(
    digits,
    based,
    joined("$", character),
    joined(digits, ".", digits, maybe(joined(oneOf("e E e- e+"), oneOf("0 5 1_0 300 320")))),
  ),
);
const string = joined('"', many(character), '"');
const atom = fc.oneof(oneOf("ok a@b ß_Ö9 true funny"), joined("'", many(character), "'"));
const specifier = oneOf(
  "integer float binary bytes bits bitstring utf8 utf16 utf32 signed big little native unit:1 unit:8",
);

/** The forms that OTP 27 and 28 added. Their floats are in a base whose value is exact. */
const newer = fc.oneof(
  joined("~", oneOf(" b B s S"), fc.oneof(string, joined("(", many(character), ")"))),
  joined(oneOf(" ~ ~b ~S ~s"), '"""\n', many(joined(" ", many(character), "\n")), ' """'),
  joined(oneOf("2# 8# 16#"), oneOf("0 1 10_1"), ".", oneOf("0 1 011"), maybe(oneOf("#e3 #E-20"))),
);

/** Texts that are mostly terms, in every form that Erlang's syntax has. */
export function texts(hasNewerForms) {
  const { term } = fc.letrec((tie) => {
    const inner = joined(space, tie("term"), space);
    const size = maybe(oneOf(":0 :1 :3 :8 :12 :16 :32 :64 :100 :(2)"));
    const types = maybe(joined("/", specifier, maybe(joined("-", specifier))));
    const segment = fc.oneof(
      joined(fc.oneof(number, string, tie("binary")), size, types),
      joined(oneOf("1 -2 300 16#123456789ABCDEF012"), size, oneOf(" /little")),
      joined(number, oneOf(":16 :32 "), oneOf("/float /float-little")),
      joined(string, oneOf(" /utf8 /utf16 /utf16-little /utf32")),
      joined(tie("binary"), "/bits"),
    );
    return {
      binary: fc.oneof(
        { maxDepth: 2 },
        oneOf("<<>> <<1,2>> <<5:3>>"),
        joined("<<", many(segment, ",", 2), ">>"),
      ),
      term: fc.oneof(
        { maxDepth: 2 },
        fc.oneof(
          number,
          atom,
          string,
          joined(string, " ", string),
          ...(hasNewerForms ? [newer, newer] : []),
        ),
        joined("<<", many(segment, ",", 3), ">>"),
        joined("fun ", atom, space, ":", atom, "/", oneOf("0 255 16#a")),
        joined("{", many(inner, ","), "}"),
        joined("[", many(inner, ","), maybe(joined("|", inner)), "]"),
        joined("#", space, "{", many(joined(inner, "=>", inner), ","), "}"),
        joined("(", inner, ")"),
      ),
    };
  });
  // A quarter lose a character, which tests what is refused.
  return fc.tuple(term, fc.nat()).map(([text, at]) => {
    const characters = Array.from(text);
    return at % 4 > 0 ? text : characters.toSpliced((at >> 2) % characters.length, 1).join("");
  });
}
