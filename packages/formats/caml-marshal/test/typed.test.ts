import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { damaged, expectSameBytes, hex, thrownBy } from "#testing/bytes";
import { decode, encode, format, itemsOf, list, text, t } from "../src/index.js";
import {
  formatAs,
  formatAsJson,
  pack,
  schemaOf,
  unpack,
  unpackAll,
  Unpacker,
} from "../src/index.js";
import { LEFT_OVER, readDirectly, readGenerally } from "./engines.js";
import { createGenerator } from "./generate.js";

const TYPES = `
  type shape = Point | Circle of float | Box of { width : float; height : float }
  type item = { name : string; shape : shape; tags : string list }
  type tree = Leaf | Node of tree * int
  type ring = { id : int; mutable next : ring option }
  type chain = { rest : chain option } [@@unboxed]
  module Names = Map.Make (String)
  module Ints = Set.Make (Int)`;
const of = (type, options) => schemaOf(type, TYPES, options);
const bytesOf = (value) => encode({ value });
const float = (value) => ({ type: "float", value });
const item = { name: "ann", shape: { tag: "Circle", args: [1.5] }, tags: ["a", "b"] };

describe("data of another shape", () => {
  it.each([
    [
      "item list",
      list([
        [text("a"), 0, 0],
        [text("b"), 0, list([7])],
      ]),
      "offset 0x20, in [1].tags[0]: expected string, found the integer 7",
    ],
    [
      "item",
      [text("a"), 0],
      "offset 0x14: expected item, found a block with the tag 0 and 2 fields",
    ],
    ["shape", 1, "expected shape, found the integer 1"],
    ["shape", [1, 2], "expected shape (Circle has 1 field), found a block"],
    [
      "shape",
      { type: "block", tag: 1, fields: [float(1), 2] },
      "offset 0x1e, in args[0].height: expected float",
    ],
    ["int list", [1, [2, 3]], "offset 0x18: expected int list, found the integer 3"],
    ["bool", 2, "expected bool"],
    ["char", 256, "expected char"],
    ["unit", 1, "expected unit"],
    ["int64", { type: "int32", value: 1 }, "expected int64, found the int32 1l"],
    ["float array", [float(1)], "expected float array, found a block"],
    ["int array", { type: "floats", values: [1] }, "found an array or record of 1 float"],
    ["Complex.t", { type: "floats", values: [1] }, "expected Complex.t"],
    ["[ `A | `B of int ]", 66, "expected [ `A | `B of int ], found the integer 66"],
    ["int Queue.t", [2, [1, 0], [1, 0]], "has 1 item, but says 2"],
    ["(int, int) Hashtbl.t", [0, [], 0, 16], "expected (int, int) Hashtbl.t"],
    ["Ints.t", [[0, 1, 0, 1], 1, 0, 2], "in [1]: this key occurs twice"],
    [
      "int Names.t",
      [0, text("a"), text("b"), 0, 1],
      'in [0].value: expected int, found the string "b"',
    ],
    ["int Lazy.t", { type: "block", tag: 246, fields: [0] }, "never forced"],
  ])("is refused as %s", (type, value, message) => {
    const error = thrownBy(() => unpack(bytesOf(value), of(type)));
    expect([error.name, error.message]).toEqual(["DecodeError", expect.stringContaining(message)]);
  });

  it("gets the same result from the compiled reader, where that gives one", () => {
    const generator = createGenerator(7);
    const types = Array.from({ length: 60 }, () => generator.next());
    const source = generator.declarations.join("\n");
    const inputs = types.map((type) => {
      const schema = schemaOf(`${type.text} list`, source);
      const plain = type.value(3)[1];
      return fc.tuple(fc.constant(schema), damaged(fc.constant(pack([plain, plain], schema))));
    });
    let accepted = 0;
    fc.assert(
      fc.property(fc.oneof(...inputs), ([schema, bytes]) => {
        const found = readDirectly(bytes, schema);
        if (found === LEFT_OVER) return;
        expect(readGenerally(bytes, schema)).toStrictEqual(found);
        accepted++;
      }),
      { numRuns: 5000 },
    );
    expect(accepted).toBeGreaterThan(100);
  });
});

it.each([
  [
    "item list",
    [item, { ...item, tags: ["a", 3] }],
    "in [1].tags[1]: expected string (a string), found 3",
  ],
  ["item", { ...item, nmae: "x" }, 'item has no field "nmae"; did you mean "name"?'],
  [
    "item",
    { name: "x", tags: [] },
    "in shape: expected shape (a name, or { tag, args }), found nothing",
  ],
  ["shape", "Piont", 'shape has no constructor "Piont"; did you mean "Point"?'],
  ["shape", "Circle", 'expected shape ({ tag: "Circle", args } with 1 argument), found "Circle"'],
  ["shape", { tag: "Point", args: [] }, 'expected shape (just "Point")'],
  ["shape", { tag: "Circle", args: [1, 2] }, "in args: expected shape"],
  ["shape", { tag: "Box", args: [{ width: 1, height: "2" }] }, "in args[0].height: expected float"],
  ["int", 1.5, "found 1.5"],
  ["int", 2 ** 53, "a bigint beyond 2^53"],
  ["int", 2n ** 62n, "63 bits"],
  ["int32", 2 ** 31, "32 bits"],
  ["int64", 2n ** 63n, "64 bits"],
  ["char", "€", "one character up to U+00FF"],
  ["string", "\ud800", "well-formed"],
  ["bytes", "a", "a Uint8Array"],
  ["int option", undefined, "null for None"],
  ["int option option", 1, '{ tag: "Some", args }'],
  ["int * int", [1], "an array of 2"],
  ["float array", [1, null], "in [1]: expected float"],
  ["int Names.t", { a: 1 }, "a Map, or an array of pairs"],
  [
    "(int * int, unit) Hashtbl.t",
    new Map([
      [[1, 2], null],
      [[1, 2], null],
    ]),
    "keys 0 and 1 are equal",
  ],
  ["Ints.t list", [[], [3, 4, 3]], "in [1]: keys 0 and 2 are equal"],
  [
    "(float, Bigarray.float32_elt, Bigarray.c_layout) Bigarray.Array1.t",
    Float64Array.of(1),
    "a Float32Array",
  ],
])("refuses to write a wrong %s", (type, value, message) => {
  const error = thrownBy(() => pack(value, of(type)));
  expect([error.name, error.message]).toEqual(["EncodeError", expect.stringContaining(message)]);
});

describe("sharing", () => {
  it("makes one object, and one object is shared", () => {
    const bytes = pack([item, item], of("item list"));
    expect(format(decode(bytes).value)).toBe('[#1=("ann", (1.5), ["a"; "b"]); #1]');
    for (const read of [readDirectly, readGenerally]) {
      const [first, second] = read(bytes, of("item list"));
      expect(first).toEqual(item);
      expect(second).toBe(first);
    }
  });

  it("is read from compressed data, where references are absolute", () => {
    const { value } = decode(pack([item, { ...item, name: "bo" }, item], of("item list")));
    const items = unpack(encode({ value, compressed: true }), of("item list"));
    expect(items.map(({ name }) => name)).toEqual(["ann", "bo", "ann"]);
    expect(items[2]).toBe(items[0]);
  });

  it("gives one object each of its types", () => {
    const pair = [1, 0];
    expect(unpack(bytesOf([pair, pair]), of("int list * (int * bool)"))).toEqual([[1], [1, false]]);
  });

  it("costs nothing for a value that doubles at each of 200 levels", () => {
    const schema = schemaOf("t", "type t = Tip | Fork of t * t");
    let value = 0;
    for (let level = 0; level < 200; level++) value = [value, value];
    for (const read of [readDirectly, readGenerally])
      expectSameBytes(pack(read(bytesOf(value), schema), schema), bytesOf(value));
    expect(formatAs(unpack(bytesOf(value), schema), schema, { maxLength: 9000 })).toHaveLength(
      9001,
    );
  });

  it("writes a long string once", () => {
    expect(pack(Array(1000).fill("x".repeat(1000)), of("string list")).length).toBeLessThan(6000);
  });

  it("copies shared tails with the same items, up to a limit", () => {
    const tails = (count) => {
      const all = [0];
      for (let at = 0; at < count; at++) all.push([[at, at], all.at(-1)]);
      return all;
    };
    const schema = of("(int * int) list array");
    for (const lists of [tails(3), tails(3).reverse()].map((all) => unpack(bytesOf(all), schema))) {
      expect(lists.map(({ length }) => length).sort()).toEqual([0, 1, 2, 3]);
      expect(new Set(lists.flat()).size).toBe(3);
    }
    expect(thrownBy(() => unpack(bytesOf(tails(1000)), schema, { maxValues: 10_000 })).code).toBe(
      "limit",
    );
  });

  it("of any cells of lists gives the same in both readers", () => {
    const schema = of("int list list array");
    const links = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 12 });
    let direct = 0;
    fc.assert(
      fc.property(links, links, fc.array(fc.nat(), { maxLength: 6 }), (inner, outer, picks) => {
        const [numbers, lists] = [[0], [0]];
        const choose = (cells, at) => (at % 2 ? cells.at(-1) : cells[at % cells.length]);
        for (const [head, tail] of inner) numbers.push([head % 50, choose(numbers, tail)]);
        for (const [head, tail] of outer) lists.push([choose(numbers, head), choose(lists, tail)]);
        const value = picks.map((at) => choose(lists, at));
        const expected = value.map((cell) => itemsOf(cell).map(itemsOf));
        expect(readGenerally(bytesOf(value), schema)).toEqual(expected);
        const found = readDirectly(bytesOf(value), schema);
        if (found !== LEFT_OVER && ++direct) expect(found).toEqual(expected);
      }),
      { numRuns: 300 },
    );
    expect(direct).toBeGreaterThan(280);
  });

  it("may be a cycle, but not of a list's cells or a tree's nodes", () => {
    const ring = { id: 1, next: null };
    ring.next = { id: 2, next: ring };
    const back = unpack(pack(ring, of("ring")), of("ring"));
    expect([back.next.id, back.next.next === back]).toEqual([2, true]);
    expect(formatAs(back, of("ring"))).toBe("{id = 1; next = Some {id = 2; next = Some <cycle>}}");
    expect(() => formatAsJson(back, of("ring"))).toThrow(
      "in next.next: this value is inside itself",
    );

    const [cell, node] = [[1], [0, 1, 0, 1]];
    cell[1] = cell;
    node[2] = node;
    expect(() => unpack(bytesOf(cell), of("int list"))).toThrow("int list is cyclic");
    expect(() => unpack(bytesOf(node), of("Ints.t"))).toThrow("a node occurs twice");
  });
});

it.each([
  ["tree", "Leaf", (inner) => ({ tag: "Node", args: [inner, 1] })],
  ["chain", { rest: null }, (inner) => ({ rest: inner })],
])("takes a %s far deeper than the stack", (type, innermost, wrap) => {
  let deep = innermost;
  for (let depth = 0; depth < 30_000; depth++) deep = wrap(deep);
  const bytes = pack(deep, of(type));
  const back = unpack(bytes, of(type));
  expectSameBytes(pack(back, of(type)), bytes);
  expect(formatAsJson(back, of(type)).split("{").length).toBeGreaterThan(30_000);
});

it("takes a long list in both readers", () => {
  const items = Array.from({ length: 100_000 }, (_, at) => at);
  const bytes = pack(items, of("int list"));
  for (const read of [readDirectly, readGenerally])
    expect(read(bytes, of("int list")).join()).toBe(items.join());
});

it("has fields that are named as JavaScript's own", () => {
  const schema = schemaOf("t", "type t = { __proto__ : int list; toString : int }");
  const plain = JSON.parse('{ "__proto__": [1], "toString": 2 }');
  for (const read of [readDirectly, readGenerally]) {
    const found = read(pack(plain, schema), schema);
    expect(Object.entries(found)).toEqual(Object.entries(plain));
    expect(Object.getPrototypeOf(found)).toBe(Object.prototype);
  }
  expect(() => pack({ toString: 2 }, schema)).toThrow(/in __proto__: .* found nothing/);
});

describe("where code cannot be compiled", () => {
  afterEach(() => vi.unstubAllGlobals());

  it("gives the same values", () => {
    const bytes = pack(item, of("item"));
    const refusing = vi.fn(function () {
      throw new EvalError("not allowed");
    });
    vi.stubGlobal("Function", refusing);
    const found = unpackAll(Buffer.concat([bytes, bytes]), of("item"));
    vi.unstubAllGlobals();
    expect([found, refusing.mock.calls.length]).toEqual([[item, item], 1]);
  });
});

it("reads several values, and passes over none", () => {
  const bytes = Buffer.concat([pack(1, t.int), pack("a", t.string), hex("00")]);
  expect(() => unpack(bytes, t.int)).toThrow("offset 0x15: another value follows");
  expect(() => unpack(bytes.subarray(21), t.string)).toThrow("1 bytes follow the value");
  expect(() => unpackAll(bytes, t.int)).toThrow("offset 0x29: expected int");
  const unpacker = new Unpacker(bytes);
  expect(unpacker.read(t.int)).toBe(1);
  expect(() => unpacker.read(t.int)).toThrow("expected int");
  expect([unpacker.read(t.string), unpacker.offset, unpacker.isDone]).toEqual(["a", 43, false]);
});

it("counts the values of a whole file against the limit", () => {
  const bytes = Buffer.concat(Array(10).fill(pack([1, 2], t.list(t.int))));
  expect(unpackAll(bytes, t.list(t.int), { maxValues: 50 })).toHaveLength(10);
  expect(thrownBy(() => unpackAll(bytes, t.list(t.int), { maxValues: 49 })).code).toBe("limit");
});

describe("combinators", () => {
  const shape = t.variant({
    Point: [],
    Circle: [t.float],
    Box: { width: t.float, height: t.float },
  });
  const tree = t.recursive("tree", (self) => t.variant({ Leaf: [], Node: [self, t.int] }));
  const metres = t.unboxed(t.record({ metres: t.float }));
  const source = `${TYPES} type metres = { metres : float } [@@unboxed] type 'a pair = { x : 'a; y : metres }
    type flat = { x : float; y : metres } type id = Id of { id : int } [@@unboxed] open Bigarray`;

  it.each([
    ["item", t.record({ name: t.string, shape, tags: t.list(t.string) }), item],
    ["shape array", t.array(shape), ["Point", { tag: "Box", args: [{ width: 1, height: 2 }] }]],
    ["tree", tree, { tag: "Node", args: ["Leaf", 3] }],
    ["flat", t.record({ x: t.float, y: metres }), { x: 1, y: { metres: 2 } }],
    [
      "float pair",
      t.record({ x: t.float, y: metres }, { isBoxed: true }),
      { x: 1, y: { metres: 2 } },
    ],
    ["id", t.unboxed(t.variant({ Id: { id: t.int } })), { tag: "Id", args: [{ id: 1 }] }],
    [
      "[ `A | `B of char ] list",
      t.list(t.polymorphicVariant({ A: [], B: [t.char] })),
      ["A", { tag: "B", args: ["é"] }],
    ],
    [
      "unit option * bool option",
      t.tuple(t.option(t.unit), t.option(t.bool)),
      [{ tag: "Some", args: [null] }, false],
    ],
    [
      "int32 * int64 * nativeint * Z.t",
      t.tuple(t.int32, t.int64, t.nativeint, t.zarith),
      [1, 2n, 3n, 10n ** 30n],
    ],
    [
      "int Queue.t * int Stack.t",
      t.tuple(t.queue(t.int), t.stack(t.int)),
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      "float Lazy.t * bytes * _",
      t.tuple(t.forced(t.float), t.bytes, t.untyped),
      [1, Uint8Array.of(2), [3]],
    ],
    ["(string, int) Hashtbl.t", t.hashtbl(t.string, t.int), new Map([["a", 1]])],
    [
      "Ints.t Names.t",
      t.map(t.string, t.set(t.int, "structural"), "structural"),
      new Map([
        ["a", new Set([1, 2])],
        ["b", new Set()],
      ]),
    ],
    ["(char, int8_unsigned_elt, c_layout) Array1.t", t.array1("char"), Uint8Array.of(1)],
    [
      "(int, int_elt, fortran_layout) Array2.t",
      t.bigarray("int", "fortran", 2),
      { dimensions: [1, 2], data: BigInt64Array.of(1n, 2n) },
    ],
  ])("make the same %s as its declaration", (type, schema, value) => {
    const bytes = pack(value, schemaOf(type, source));
    expectSameBytes(pack(value, schema), bytes);
    expect(unpack(bytes, schema)).toStrictEqual(value);
  });

  it("refuse what their TypeScript type cannot hold", () => {
    const [wide, raw] = [bytesOf(2n ** 60n), bytesOf(text(Uint8Array.of(255)))];
    expect(() => unpack(wide, t.int)).toThrow("needs t.int63");
    expect(() => unpack(raw, t.string)).toThrow("needs t.anyString");
    expect([unpack(wide, t.int63), unpack(raw, t.anyString)]).toEqual([
      2n ** 60n,
      Uint8Array.of(255),
    ]);
  });

  it("make a record that starts with itself", () => {
    const loop = t.recursive("loop", (self) => t.record({ self }));
    const value = {};
    value.self = value;
    expect(format(decode(pack(value, loop)).value)).toBe("#1=(#1)");
  });
});

it("prints collections by their content, and as JSON", () => {
  const schema = of("int Names.t * (int, Z.t) Hashtbl.t option * float Queue.t * string");
  const value = [new Map([["a", -1]]), new Map([[1, 2n ** 64n]]), [NaN, -0], Uint8Array.of(255)];
  expect(formatAs(value, schema, { margin: Infinity })).toBe(
    '(Map [("a", -1)], Some (Hashtbl [(1, 18446744073709551616)]), Queue [nan; -0.], "\\255")',
  );
  expect(formatAsJson(value, schema)).toBe(
    '[{"a":-1},[[1,18446744073709551616]],[{"$float":"NaN"},-0.0],{"$bytes":"ff"}]',
  );
});

it("stops printing at the limit with no margin too", () => {
  const schema = schemaOf("t", "type t = Tip | Fork of t * t");
  let value = "Tip";
  for (let level = 0; level < 99; level++) value = { tag: "Fork", args: [value, value] };
  expect(formatAs(value, schema, { margin: Infinity, maxLength: 12 })).toBe("Fork (Fork (…");
});

it("does not take a large float array for copies", () => {
  const bytes = bytesOf({ type: "floats", values: Array(1000).fill(0.5) });
  const schema = of("_ array");
  expect(unpack(bytes, schema, { maxValues: 10 })).toHaveLength(1000);
});

it("reads a table with tuples for keys directly, unless one is shadowed", () => {
  const pairs = Array.from({ length: 200 }, (_, at) => [
    [at, NaN, { tag: "Circle", args: [0] }],
    at,
  ]);
  const [type, options] = ["(int * float * shape, int) Hashtbl.t", { keepsShadowed: true }];
  expect(readDirectly(pack(pairs, of(type)), of(type))).toEqual(new Map(pairs));
  const again = [[7, NaN, { tag: "Circle", args: [-0] }], 1000];
  const table = unpack(pack([...pairs, again], of(type, options)), of(type));
  expect([table.size, [...table].find(([key]) => key[0] === 7)[1]]).toEqual([200, 1000]);
});
