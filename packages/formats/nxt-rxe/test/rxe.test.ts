import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  damaged,
  expectExactOrRefused,
  expectSameBytes,
  expectSpansCover,
  hex,
  thrownBy,
} from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import * as rxe from "../src/index.js";

const sum = readFileSync(new URL("../examples/sum.rxs", import.meta.url));
const rich = rxe.assemble(`.data
  {ubyte a, {sword, float}[] b} c = {1, {{-2, 0.1}, {3, nan}}}  ubyte[][] names = {"a\\n", "", {0, 255}}
  mutex m  void gap
  .clump main then other  top: acquire.s m  arrbuild names, names, "x"  brcmp.ne top, c.a, 2  finclump 0, 0
  .clump other after 1  mov.s c.a, c.0  words 0x2fff  subret c.a`);
const pictures = { decode: rxe.decodePicture, encode: rxe.encodePicture };
const sounds = { decode: rxe.decodeSound, encode: rxe.encodeSound };

it("builds the specification's example", () => {
  expect(rxe.assemble(sum).bytes).toEqual(
    hex(`4d696e64 73746f72 6d734e58 54000005 03001600 0c000f00 05000a00 00000000
         0c000100 07000601 00000600 04000100 08008813 0000010c 000a0001 00ffffff
         ffff0000 00000080 00000100 02002a60 ffffffff`),
  );
});

it("reads back any dataspace that it lays out", () => {
  const { item } = fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        ["ubyte", fc.integer({ min: 128, max: 255 })],
        ["sword", fc.integer({ min: -999, max: 999 })],
        ["float", fc.float()],
      ),
      tie("item").map(([type, value]) => [{ array: type }, fc.array(value, { maxLength: 3 })]),
      fc
        .array(tie("item"), { minLength: 1, maxLength: 3 })
        .map((parts) => [
          { cluster: parts.map(([type]) => ({ type })) },
          fc.tuple(...parts.map(([, value]) => value)),
        ]),
    ),
  }));
  const variable = item.chain(([type, value]) => fc.record({ type: fc.constant(type), value }));
  fc.assert(
    fc.property(fc.array(variable, { maxLength: 4 }), (dataspace) => {
      const bytes = rxe.encode({ version: 5, dataspace, clumps: [] });
      const model = rxe.decode(bytes);
      expect(model.layout).toBeUndefined();
      expect(rxe.link(model).values).toEqual(dataspace.map(({ value }) => value));
      expectSameBytes(rxe.assemble(rxe.disassemble(bytes)).bytes, bytes);
    }),
  );
});

it("reads a damaged file exactly, through its text too, or refuses it", () => {
  const property = fc.property(damaged(fc.constant(rich.bytes)), (bytes) => {
    const model = expectExactOrRefused(rxe, bytes);
    if (model) expectSameBytes(rxe.assemble(rxe.disassemble(model)).bytes, bytes);
  });
  fc.assert(property, { numRuns: 1000 });
});

it("reports every error of a source", () => {
  const { diagnostics } = thrownBy(() =>
    rxe.assemble(
      ".data\nslong count\nlong x\n.clump a\nad count\nneg count\nmov cuont, 1\njmp top",
    ),
  );
  expect(diagnostics.map(({ location, message }) => `${location.line} ${message}`)).toEqual([
    '3 unknown type "long"; did you mean "ulong"?',
    '5 unknown instruction "ad"; did you mean "add"?',
    "6 neg takes 2 arguments, not 1",
    '7 unknown variable "cuont"; did you mean "count"?',
    '8 unknown label "top"',
  ]);
  expect(() => rxe.assemble(".data\n  ubyte x = 256")).toThrow(
    /:2:9: error: expected an integer from 0 to 255/,
  );
});

it("lists what the firmware would refuse", () => {
  const { named } = rxe.assemble(".version 3 .clump a after 1 jmp 9 sin @7, @7 mov @7, none");
  expect(rxe.validate(named, "standard").map(({ message }) => message)).toEqual([
    "the firmware does not load file version 3",
    "no clump runs at the start",
    "clump a, word 0: the jump leads to no instruction",
    "clump a, word 2: sin needs the enhanced firmware",
    "clump a, word 5: there is no variable 7",
  ]);
});

describe("pictures and sounds", () => {
  const picture = rxe.encodePicture({
    records: [
      { type: "description", options: 0, width: 4, height: 2 },
      {
        type: "map",
        slot: 2,
        pairs: [
          [0, 0],
          [100, 4],
        ],
      },
      { type: "sprite", slot: 1, rows: 1, rowSize: 1, bits: hex("a0") },
      {
        type: "copy",
        options: 0,
        slot: 1,
        sourceX: 0,
        sourceY: 0,
        width: 3,
        height: 1,
        x: 0,
        y: 1,
      },
      { type: "pixel", options: 0, x: 0x1200, y: 0, value: 1 },
      { type: "polygon", options: 0, points: [] },
    ],
  });

  it("draws a sprite, and a variable through its map", () => {
    const canvas = rxe.renderPicture(rxe.decodePicture(picture), { variables: [75] });
    expect(canvas.pixels().join("")).toBe("10100001");
  });

  it("draws or refuses a damaged picture", () => {
    fc.assert(
      fc.property(damaged(fc.constant(picture)), (bytes) => {
        const model = expectExactOrRefused(pictures, bytes);
        if (model) rxe.renderPicture(model);
      }),
    );
  });

  it("expands ADPCM from the firmware's starting point", () => {
    const sound = rxe.decodeSound(hex("0101 0001 1f40 0000 49"));
    expect(rxe.renderSound(sound).samples).toEqual(Uint8Array.of(127 + 56, 127 + 56 - 22));
  });
});

describeWith(["VM_CORPUS"], "real files", () => {
  const paths = ["", "wild"].flatMap((folder) =>
    readdirSync(corpusPath("nxt", folder)).map((name) => [name, corpusPath("nxt", folder, name)]),
  );

  it.each(paths.filter(([name]) => /\.r(xe|tm|ic|so)$/.test(name)))(
    "%s round-trips",
    (name, path) => {
      const codec = { ic: pictures, so: sounds }[name.slice(-2)] ?? rxe;
      const [bytes, spans] = [readFileSync(path), []];
      const model = codec.decode(bytes, { spans });
      expectSameBytes(codec.encode(model), bytes);
      expectSpansCover(spans, bytes.length);
      if (codec !== rxe) return;
      expect(rxe.validate(model)).toEqual([]);
      expectSameBytes(rxe.assemble(rxe.disassemble(bytes)).bytes, bytes);

      model.dataspace.unshift({ name: "added", type: { array: "ubyte" }, value: "new" });
      const edited = rxe.link(rxe.decode(rxe.encode(model)));
      expect(edited.values).toEqual(rxe.link(model).values);
    },
  );
});

describeWith(["nbc"], "nbc", () => {
  const scratch = scratchFolder();

  it("disassembles a file of ours", () => {
    const { bytes } = rxe.assemble(
      `.data sword[] list = {5, -6} .clump a arrbuild list, list, 7 stop none`,
    );
    execFileSync("nbc", ["-x", scratch.write("a.rxe", bytes), `-O=${scratch.path("a.nbc")}`]);
    expect(readFileSync(scratch.path("a.nbc"), "latin1")).toMatch(
      /sword\[\]\s+0x5, 0xFFFA[^]*arrbuild/i,
    );
  });
});
