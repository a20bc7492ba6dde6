import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectSameBytes, hex } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { decode, encode, format, list, pack, schemaOf, t, text, unpack } from "../src/index.js";

const FACTORIAL = hex(
  "8495a6be 0000002a 00000003 0000000c 0000000a a0 23333021 185f7a00 00000014 0000000000000018" +
    "00 00000010 00000054ddf55d86960f37f6130d0000",
);

/** A library's 16-bit identifiers, which take eight bytes in memory. */
const idCodec = {
  name: "example.id",
  read: (reader) => reader.u16(),
  write: (writer, value) => writer.u16(value),
  sizes: () => [8, 8],
  hash: (value) => value,
  compare: (left, right) => left - right,
};
const opaque = (...bytes) => ({
  type: "opaque",
  name: "example.id",
  sizes: [8, 8],
  data: Uint8Array.from(bytes),
});

it("reads and writes Zarith's integers", () => {
  const decoded = decode(FACTORIAL);
  expect(format(decoded.value)).toBe('("30!", 265252859812191058636308480000000z)');
  expectSameBytes(encode(decoded), FACTORIAL);
  const plain = ["30!", 265252859812191058636308480000000n];
  expect(unpack(FACTORIAL, schemaOf("string * Z.t"))).toEqual(plain);
  expectSameBytes(pack(plain, schemaOf("string * Z.t")), FACTORIAL);
});

it("keeps the 32-bit limbs of an integer while they hold it", () => {
  const value = { type: "zarith", value: -(2n ** 31n), length: 4 };
  expect(decode(encode({ value })).value).toEqual(value);
  expect(decode(encode({ value: { ...value, value: 2n ** 40n } })).value).toEqual({
    type: "zarith",
    value: 2n ** 40n,
  });
});

it("reads and writes a block with its codec, also lazily and with a schema", () => {
  const bytes = pack([7, 300], t.list(t.custom(idCodec)));
  expectSameBytes(bytes, encode({ value: list([opaque(0, 7), opaque(1, 44)]) }));
  for (const lazy of [false, true]) {
    const decoded = decode(bytes, { codecs: [idCodec], lazy });
    expect(decoded.value[0]).toEqual({ type: "custom", codec: idCodec, value: 7 });
    expectSameBytes(encode(decoded), bytes);
  }
  const schema = schemaOf("Id.t list", "", { types: { "Id.t": t.custom(idCodec) } });
  expect(unpack(bytes, schema)).toEqual([7, 300]);
  expect(() => pack([7, -1], schema)).toThrow("in [1]: expected an integer from 0 to 65535");
  expect(() => unpack(bytes, t.list(t.int), { codecs: [idCodec] })).toThrow(
    'found the custom block "example.id"',
  );
  expect(() => decode(bytes, { codecs: [{ ...idCodec, sizes: () => [4, 4] }] })).toThrow(
    "a wrong size",
  );
});

it("needs a codec's hash for keys", () => {
  const table = t.hashtbl(t.custom({ ...idCodec, hash: undefined }), t.int);
  expect(() => pack(new Map([[1, 2]]), table)).toThrow('the hash of the custom block "example.id"');
});

describe("a block that nobody knows", () => {
  it.each([
    ["alone", opaque(1, 2, 3)],
    ["last", [text("a"), [1, opaque(0x41, 0xa0)]]],
    ["last, with no sizes", [1, { type: "opaque", name: "x", data: Uint8Array.of(1) }]],
    [
      "before other values",
      [opaque(1, 2, 3, 4, 5, 6, 7, 8), text("after"), list([1, 2]), { type: "int64", value: 5 }],
    ],
  ])("is kept raw when it is %s", (_, value) => {
    expect(decode(encode({ value }))).toEqual({ value });
  });

  it.each([
    ["its last byte could start the integer after it", [opaque(9, 0), 7]],
    ["there is another", [opaque(9, 9), opaque(9, 9)]],
    ["it states no sizes", [{ type: "opaque", name: "example.id", data: Uint8Array.of(9) }, 7]],
  ])("is refused when %s", (_, value) => {
    expect(() => decode(encode({ value }))).toThrow('the length of the custom block "example.id"');
  });

  it("never gets a wrong length", () => {
    const tricky = fc
      .uint8Array({ maxLength: 12 })
      .map((bytes) => bytes.map((byte) => (byte % 2 ? byte : byte % 26)));
    const field = fc.oneof(fc.integer(), fc.nat(70), tricky.map(text), fc.array(fc.nat(70)));
    let kept = 0;
    fc.assert(
      fc.property(tricky, fc.array(field, { minLength: 1, maxLength: 3 }), (payload, rest) => {
        const bytes = encode({ value: [opaque(...payload), ...rest] });
        try {
          expect(decode(bytes).value[0].data).toEqual(payload);
          kept++;
        } catch (error) {
          if (error.code !== "unsupported") throw error;
        }
      }),
      { numRuns: 2000 },
    );
    expect(kept).toBeGreaterThan(1500);
  });
});

describeWith(["ocamlfind"], "the real Zarith", () => {
  const scratch = scratchFolder();

  it("reads our integers, finds them as keys, and writes the same", () => {
    const numbers = [
      0n,
      5n,
      2n ** 62n - 1n,
      2n ** 62n,
      2n ** 62n + 1n,
      2n ** 64n - 1n,
      2n ** 64n,
      7n ** 99n,
    ].flatMap((number) => (number === 0n ? [number] : [number, -number]));
    const source = `module S = Set.Make (Z)
      type t = Z.t list * (Z.t, unit) Hashtbl.t * S.t * Q.t
      let numbers = List.map Z.of_string [${numbers.map((number) => `"${number}"`).join("; ")}]
      let (list, table, set, ratio) : t = input_value stdin
      let () =
        assert (List.equal Z.equal list numbers && list = numbers && Q.equal ratio (Q.of_ints 1 3));
        List.iter (fun number -> assert (Hashtbl.mem table number && S.mem number set)) numbers;
        output_value stdout numbers`;
    const [program, path] = [scratch.path("z.byte"), scratch.write("main.ml", source)];
    execFileSync("ocamlfind", ["ocamlc", "-package", "zarith", "-linkpkg", path, "-o", program]);
    const value = [numbers, numbers.map((number) => [number, null]), numbers, { num: 1n, den: 3n }];
    const theirs = execFileSync(program, { input: pack(value, schemaOf("t", source)) });
    expect(unpack(theirs, t.list(t.zarith))).toEqual(numbers);
    expectSameBytes(pack(numbers, t.list(t.zarith)), theirs);
    expectSameBytes(encode(decode(theirs)), theirs);
  });
});
