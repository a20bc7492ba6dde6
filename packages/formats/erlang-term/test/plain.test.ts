import { inspect } from "node:util";
import { toHex } from "@vm/binary";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { asTerm, atom, atomKeys, charlist, dateHook, decode, encode } from "../src/index.js";
import { equalTerms, float, format, fromJS, fromKeywords, hasAtomKeys } from "../src/index.js";
import { isAtom, isTuple, keywords, pack, parse, struct, structName } from "../src/index.js";
import { toJS, tuple, tupleOf, unpack } from "../src/index.js";
import * as light from "../src/light.js";
import { terms } from "./terms.js";
import { everydayTerms, values } from "./values.js";

const MANY = { numRuns: 3 * fc.readConfigureGlobal().numRuns };
const text = (bytes) => format(decode(bytes));
const bytesOf = (source) => encode(parse(source));
const optional = (...choices) => fc.constantFrom(undefined, ...choices);
const minorVersion = optional(0, 1, 2);
const encoded = fc
  .tuple(fc.oneof(terms, everydayTerms), minorVersion, fc.nat(9))
  .map(([term, minorVersion, die]) => encode({ ...term, compressed: die === 0 }, { minorVersion }));
const readings = fc.record({
  exact: fc.boolean(),
  binaries: optional("bytes"),
  charlists: optional("string"),
  hooks: optional([{ unpack: (value) => (value.length === 2 ? { pair: value } : undefined) }]),
});

/** The light entry is another copy of the package here, so its tuples are of another class. */
const shown = (value) => inspect(value, { depth: null, maxArrayLength: null, sorted: true });

function outcome(work) {
  try {
    return { value: work() };
  } catch (error) {
    if (!/^(De|En)codeError$/.test(error.name)) throw error;
    return { error };
  }
}

function throughTree(bytes, options) {
  const term = decode(bytes, options);
  delete term.compressed;
  delete term.trailing;
  return toJS(term, options);
}

describe("unpack", () => {
  it("gives what toJS does", () => {
    fc.assert(
      fc.property(encoded, readings, (bytes, options) => {
        expect(unpack(bytes, options)).toStrictEqual(throughTree(bytes, options));
      }),
      MANY,
    );
  });

  it("has the checks, limits and errors of decode, and the light one is never laxer", () => {
    const limits = fc.record({ maxDepth: optional(0, 1, 2, 3), maxTerms: optional(0, 1, 4, 9) });
    const changes = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.nat(3))), {
      maxLength: 2,
    });
    fc.assert(
      fc.property(encoded, readings, limits, changes, fc.nat(), (whole, how, most, edits, cut) => {
        const bytes = whole.slice(0, cut % 4 === 0 ? cut % whole.length : undefined);
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        const options = cut % 3 === 0 ? { ...how, ...most } : how;
        const expected = outcome(() => throughTree(bytes, options));
        expect(outcome(() => unpack(bytes, options))).toStrictEqual(expected);
        const small = outcome(() => light.unpack(bytes, options));
        if (!small.error) expect(shown(small)).toBe(shown(expected));
      }),
      MANY,
    );
  });

  it.each([
    ["two binaries", "6d00000001 61", "6d00000001 61"],
    ["an atom in two encodings", "7701 61", "640001 61"],
    ["an integer in two encodings", "6101", "6e0100 01"],
    ["a list in two encodings", "6b0001 01", "6c00000001 6101 6a"],
    ["a binary and a whole bitstring", "6d00000001 61", "4d00000001 08 61"],
    ["inherited names", "7707 76616c75654f66", "7707 76616c75654f66"],
    ["maps in another order", "7400000002 6101 6a 6102 6a", "7400000002 6102 6a 6101 6a"],
  ])("refuses a repeated key: %s", (_, first, second) => {
    const bytes = hex(`83 7400000002 ${first} 6101 ${second} 6102`);
    for (const exact of [false, true]) {
      expect(() => unpack(bytes, { exact })).toThrow("the key of entry 1 repeats");
      expect(() => light.unpack(bytes, { exact })).toThrow("main entry");
    }
  });

  it.each(["__proto__", "constructor", "toString"])("keeps the key %s as data", (key) => {
    for (const written of [`<<"${key}">>`, `'${key}'`]) {
      const bytes = bytesOf(`#{${written} => #{<<"admin">> => true}}`);
      const value = unpack(bytes, { exact: true });
      expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
      expect(Object.entries(value)).toEqual([[key, { admin: true }]]);
      expect(pack(value)).toEqual(bytes);
    }
  });

  it("shares no memory with its input", () => {
    const bytes = Buffer.from(bytesOf("#{<<255>> => <<254>>}"));
    const value = unpack(bytes);
    bytes.fill(0);
    expect(value).toStrictEqual(new Map([[hex("ff"), hex("fe")]]));
  });
});

describe("pack", () => {
  it("gives the bytes that fromJS and encode do, and refuses what they refuse", () => {
    const writings = fc.record({
      minorVersion,
      keys: optional("atom"),
      hooks: optional([dateHook]),
    });
    fc.assert(
      fc.property(values, writings, (value, options) => {
        const expected = outcome(() => toHex(encode(fromJS(value, options), options)));
        expect(outcome(() => toHex(pack(value, options))).value).toEqual(expected.value);
        const small = outcome(() => toHex(light.pack(value, options)));
        if (!small.error?.message.includes("main entry"))
          expect(small.value).toEqual(expected.value);
      }),
      MANY,
    );
  });

  it("says where a value has no term", () => {
    const cycle = { items: [] };
    cycle.items.push(cycle);
    const keys = new Map([[1, 0], [1n, 0]]); // prettier-ignore
    const wrong = [
      [cycle, "in items[0]: the value contains itself"],
      [{ at: [tupleOf(1, new Date(0))] }, "in at[0][1]: no term stands for a Date"],
      [{ a: { b: NaN } }, "in a.b: no term stands for NaN"],
      [[() => 0], "in [0]: no term stands for a function"],
      [[new Float32Array(1)], "in [0]: no term stands for a Float32Array"],
      [{ name: "\ud800" }, "in name: the text is not well formed"],
      [{ tag: atom("a".repeat(256)) }, "in tag: an atom is at most 255 characters"],
      [{ keys }, "in keys: the key of entry 1 repeats an earlier one"],
    ];
    for (const [value, message] of wrong) {
      expect(thrownBy(() => pack(value))).toMatchObject({ name: "EncodeError", message });
    }
    expect(() => pack({ to: [asTerm({ type: "bitstring", value: hex("00"), bits: 9 })] })).toThrow(
      "in to[0].bits: expected 1 to 8",
    );
    expect(() => pack(1, { minorVersion: 3 })).toThrow("minorVersion must be 0, 1 or 2, not 3");
  });

  it("writes a decoded term as that term, and data of a term's shape as a map", () => {
    const term = decode(bytesOf("{ok,1}"));
    expect(text(pack({ was: term }))).toBe('#{<<"was">> => {ok,1}}');
    expect(format(tuple(term, asTerm(term.elements[0])))).toBe("{{ok,1},ok}");
    expect(text(pack({ type: "integer", value: 1 }))).toMatch(/^#\{<<"type">>/);
  });

  it("can be called from a getter, and gives each result memory of its own", () => {
    const outer = pack({
      first: "a",
      get inner() {
        return pack("x".repeat(20_000));
      },
    });
    expect(outer.buffer.byteLength).toBe(outer.length);
    const { first, inner } = unpack(outer);
    expect([first, unpack(inner)]).toEqual(["a", "x".repeat(20_000)]);
  });

  it("goes as deep as decode does, in both directions", () => {
    let value = [];
    for (let depth = 1; depth < 50_000; depth++) value = tupleOf(value);
    const bytes = pack(value);
    expect(bytes).toHaveLength(2 * 50_000);
    expect(Buffer.from(pack(unpack(bytes, { exact: true }))).equals(bytes)).toBe(true);
  });
});

describe("exact values", () => {
  it("give the same term back", () => {
    fc.assert(
      fc.property(encoded, readings, (bytes, { binaries, charlists }) => {
        const again = pack(unpack(bytes, { exact: true, binaries, charlists }));
        expect(equalTerms(decode(again), decode(bytes)), text(again)).toBe(true);
      }),
      MANY,
    );
  });

  it("are easy to take apart, and keep their kind in a reply", () => {
    const request = unpack(bytesOf('{put, #{name => <<"Ann">>, score => 1.0}, [1]}'), {
      exact: true,
    });
    const [tag, user, list] = request;
    expect([isTuple(request), isTuple(list), isAtom(tag, "put"), isAtom(tag, "get")]).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect([user.name, user.score, hasAtomKeys(user)]).toEqual(["Ann", float(1), true]);
    expect(text(pack(tupleOf(tag, { ...user, seen: true }, atomKeys({ a: charlist("b") }))))).toBe(
      '{put,#{name => <<"Ann">>,score => 1.0,seen => true},#{a => "b"}}',
    );
  });
});

describe("Elixir's values", () => {
  it.each([false, true])("are made and read, with exact: %s", (exact) => {
    const bytes = pack([struct("App.User", { id: 1 }), keywords([["a", 1], ["nil", 2], ["a", 3]])]); // prettier-ignore
    expect(text(bytes)).toBe(
      "[#{id => 1,'__struct__' => 'Elixir.App.User'},[{a,1},{nil,2},{a,3}]]",
    );
    const [user, options] = unpack(bytes, { exact });
    expect([structName(user), structName(options), user.id]).toEqual(["App.User", undefined, 1]);
    expect([fromKeywords(options), fromKeywords([1])]).toEqual([{ a: 1, nil: 2 }, undefined]);
  });

  it("carry any Date there and back", () => {
    const hooks = [dateHook];
    fc.assert(
      fc.property(fc.date({ noInvalidDate: true }), fc.boolean(), (at, exact) => {
        expect(unpack(pack({ at }, { hooks }), { hooks, exact })).toEqual({ at });
      }),
    );
    expect(() => pack([new Date(NaN)], { hooks })).toThrow("in [0]: no term stands for a Date");
  });

  it("notice a cycle through a hook", () => {
    const set = new Set();
    const hooks = [{ pack: (value) => (value instanceof Set ? [...value] : undefined) }];
    expect(text(pack(set.add(1), { hooks }))).toBe("[1]");
    for (const write of [pack, fromJS]) {
      expect(() => write(set.add(set), { hooks })).toThrow("in [1]: the value contains itself");
    }
  });
});

describe("the light entry", () => {
  it("does everyday terms by itself", () => {
    fc.assert(
      fc.property(fc.jsonValue(), minorVersion, (value, minorVersion) => {
        const term = tupleOf(atom("ok"), value, 2n ** 70n, new Map([[tupleOf(1), utf8("a")]]));
        const bytes = light.pack(term, { minorVersion });
        expect(bytes).toEqual(encode(fromJS(term), { minorVersion }));
        expect(shown(light.unpack(bytes, { exact: true }))).toBe(
          shown(toJS(fromJS(term), { exact: true })),
        );
      }),
    );
  });

  it("names what it leaves to the main entry", () => {
    const compressed = encode({ ...fromJS(1), compressed: true });
    expect(thrownBy(() => light.unpack(compressed))).toMatchObject({
      code: "unsupported",
      message: "offset 0x1: a compressed term needs the main entry of @vm/erlang-term",
    });
    expect(() => light.pack([parse("[a|b]")])).toThrow("in [0]: a term of the type list needs");
  });
});
