import * as asm from "@vm/asm";
import * as back from "@vm/back";
import * as brb from "@vm/brb";
import { objectInfo, signatureOf } from "@vm/caml-bytecode";
import * as marshal from "@vm/caml-marshal";
import * as eci from "@vm/eci-vm";
import * as edison from "@vm/edison";
import * as term from "@vm/erlang-term";
import * as firmware from "@vm/firmware-image";
import * as java from "@vm/java-class";
import { stripJar } from "@vm/java-class/jar";
import * as jeff from "@vm/jeff";
import * as meld from "@vm/meld-vm";
import * as niki from "@vm/niki";
import * as rxe from "@vm/nxt-rxe";
import * as robot from "@vm/robot-cpu";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { scratchFolder } from "#testing/scratch";
import * as ocaml from "../../packages/formats/caml-bytecode/test/interfaces.js";
import * as classes from "../../packages/formats/java-class/test/files.js";
import * as jeffs from "../../packages/formats/jeff/test/files.js";
import { checkLimits, command, rxeOf, times } from "./check.js";

const scratch = scratchFolder();
const nested = (count, open, middle, close) => open.repeat(count) + middle + close.repeat(count);
const data = (text) =>
  asm.assembleDialect(text, { sections: { data: { end: 99 } }, instructions: {} });
const u32 = (value) => value.toString(16).padStart(8, "0");
const zipped = (depth) =>
  depth === 0 ? hex("836101") : zipSync({ [depth === 1 ? "a.etf" : "a.zip"]: zipped(depth - 1) });
const jarred = (depth) => zipSync(depth === 1 ? {} : { "a.jar": jarred(depth - 1) });
const zeros = (size) =>
  zipSync({ "a.etf": hex("836101"), padding: new Uint8Array(size - 3) }, { level: 1 });
const field = jeffs.fieldOf("", "I");
/** Lists a class with a name that gives the listing some length. */
const listOf = (length, list) => list("a".repeat(length - list("a").length + 1));

const JEFF_ITEMS = "Items that a JEFF file expands to";

it(`${JEFF_ITEMS}: the limit grows with the file, and is met within one array`, () => {
  const array = { op: "newconstarray", type: "[C", values: "a".repeat(1000) };
  const items = 8 * array.values.length;
  const fileOf = (count) => jeff.encode(jeffs.fileWith(Array(count).fill(array)));
  let count = 500;
  while (count * items <= 2 ** 22 + 32 * fileOf(count).length) count++;
  expect(jeff.decode(fileOf(count - 1)).classes).toHaveLength(1);
  expect(() => jeff.decode(fileOf(count))).toThrow(/expand to more than/);
});

const OCAML_STEPS = "Steps to read or print OCaml's records";

it(`${OCAML_STEPS}: the limit grows with the records`, () => {
  // An import takes a step for its cell, and 16 for a name of 120 characters.
  const entry = [marshal.text("M".repeat(120)), 0];
  const importing = (count) => {
    const file = ocaml.interfaceWith(ocaml.VARIABLE);
    file.values[1].value = marshal.list(Array(count).fill(entry));
    return objectInfo(file);
  };
  const most = Math.floor((2 ** 17 + 2 * 8 + 120) / (17 - 8));
  expect(importing(most).imports).toHaveLength(most);
  expect(() => importing(most + 1)).toThrow(/expand to too much/);
});

const JAR_BYTES = "Bytes that rewriting a jar inflates";

it(`${JAR_BYTES}: the limit grows with the jar`, () => {
  const jar = Buffer.from(zipSync({ "A.class": classes.greeter }));
  const stripStating = (size) => {
    jar.writeUInt32LE(size, jar.indexOf("PK\x01\x02") + 24);
    return stripJar(jar);
  };
  const limit = 2 ** 28 + 32 * jar.length;
  expect(stripStating(limit).warnings).toEqual(["A.class: the entry's stated sizes are wrong"]);
  expect(() => stripStating(limit + 1)).toThrow(/inflates to too much/);
});

const TEXT_BINARIES = "Bytes of the binaries in a term's text";

it(`${TEXT_BINARIES}: the limit grows with the text`, () => {
  const textOf = (size) => `<<0:${size}/unit:8>>`;
  const limit = 2 ** 24 + 16 * textOf(2 ** 24).length;
  expect(term.parse(textOf(limit)).value).toHaveLength(limit);
  expect(() => term.parse(textOf(limit + 1))).toThrow(/binaries are larger/);
});

checkLimits("Reading", {
  "Brackets in an expression": [100, (n) => data(`.byte ${nested(n, "(", "1", ")")}`), /nests/],
  "Bits of an expression's value": [256, (n) => data(`x = 1 << ${n - 2}`), /256 bits/],
  "Constants that wait on later ones": [
    200,
    (n) => data(times(n, (at) => `c${at} = c${at + 1}\n`) + `c${n} = 1`),
    /constants/,
  ],
  "Errors reported for one source": [
    1000,
    (n) =>
      expect(
        thrownBy(() => data("?\n".repeat(n))).diagnostics.filter(({ location }) => location),
      ).toHaveLength(n),
    /length/,
  ],
  "Archives inside archives": [
    4,
    (n) => command("verify", scratch.write("a.zip", zipped(n))),
    /nest/,
  ],
  "Bytes that an archive inflates to": [
    2 ** 29,
    (n) => command("verify", scratch.write("a.zip", zeros(n))),
    /limit|inflate/,
  ],
  "Depth of a term": [100_000, (n) => term.decode(hex(`83${"6801".repeat(n)}6a`)), /deep/],
  "Terms in a file": [
    10_000_000,
    (n) => term.decode(Buffer.concat([hex(`8369${u32(n - 1)}`), Buffer.alloc(n - 1, 0x6a)])),
    /terms/,
  ],
  // The file cost.test.ts of erlang-term and of caml-marshal tests this.
  "Values in compressed data": undefined,
  "Inflated bytes of a term or BEAM file": [
    2 ** 26,
    (n) => term.decode(term.encode({ ...term.fromJS(new Uint8Array(n - 5)), compressed: true })),
    /limit|inflate/,
  ],
  "Bytes of an integer": [
    2 ** 22,
    (n) => term.decode(Buffer.concat([hex(`836f${u32(n)}00`), Buffer.alloc(n, 1)])),
    /integer/,
  ],
  [TEXT_BINARIES]: undefined,
  "Marshalled values in a file": [
    30_000_000,
    (n) => marshal.decode(marshal.encode({ value: Array(n - 1).fill(1) })),
    /values/,
  ],
  "Inflated bytes of marshalled data": [
    2 ** 28,
    (n) =>
      marshal.decode(
        marshal.encode({
          value: { type: "string", value: new Uint8Array(n - 5).fill(0xff) },
          compressed: true,
        }),
      ),
    /limit|inflate/,
  ],
  "Bytes of a Zarith integer": [
    2 ** 22,
    (n) => {
      const head = `8495a6be ${u32(n + 9)} ${"00".repeat(12)} 12 5f7a00 00 ${u32(n)}`;
      marshal.decode(Buffer.concat([hex(head), Buffer.alloc(n)]));
    },
    /integer/,
  ],
  "Bytes from an unknown custom block on": [
    2 ** 20,
    (n) => {
      const data = new Uint8Array(n - 1).fill(0x1f);
      const value = [{ type: "opaque", name: "x", sizes: [4, 8], data }, 1];
      marshal.decode(marshal.encode({ value }));
    },
    /needs a codec/,
  ],
  "Depth of a type or module in OCaml source": [
    200,
    (n) => marshal.schemaOf(`int${" list".repeat(n - 1)}`),
    /deep/,
  ],
  "Types that an OCaml type leads to": [
    50_000,
    (n) =>
      marshal.schemaOf(
        "t0",
        times(n, (at) => `${at ? "and" : "type"} t${at} = A of t${(at + 1) % n}\n`),
      ),
    /more than 50000 types/,
  ],
  // The catalog's cost.test.ts tests this.
  "Characters of a term's or value's listing": undefined,
  "Depth of a compiled OCaml type": [
    256,
    (n) => {
      const type = ocaml.nested(n, (result) => ocaml.arrowOf(ocaml.VARIABLE, result));
      const { namesOnly } = signatureOf(ocaml.interfaceWith(type));
      if (namesOnly) throw new Error(namesOnly);
    },
    /too deep/,
  ],
  [OCAML_STEPS]: undefined,
  "Depth of a Java annotation": [
    64,
    (n) => {
      const data = hex(`${"5b0001".repeat(n - 1)} 5b0000`);
      const attributes = [{ kind: "raw", name: "AnnotationDefault", data }];
      java.decode(
        java.encode(classes.classOf({ methods: [{ ...classes.methodOf([]), attributes }] })),
      );
    },
    /deep|nest/,
  ],
  "Depth of a Java signature": [
    400,
    (n) => java.parseSignature(nested(n - 1, "La<", "TT;", ">;")),
    /nest/,
  ],
  "Jars inside a jar that is rewritten": [4, (n) => stripJar(jarred(n)), /nest/],
  [JAR_BYTES]: undefined,
  "Characters of a Java listing": [
    2 ** 27,
    (n) => listOf(n, (name) => java.disassemble(classes.classOf({ fields: [{ ...field, name }] }))),
    /listing passes/,
  ],
  [JEFF_ITEMS]: undefined,
  "Characters of a JEFF listing": [
    2 ** 27,
    (n) => listOf(n, (name) => jeff.disassemble(jeffs.classOf({ fields: [{ ...field, name }] }))),
    /listing passes/,
  ],
  "Depth of an NXT type": [64, (n) => rxe.assemble(`.data ubyte${"[]".repeat(n)} x`), /deep/],
  "Default values of an NXT program": [
    1_000_000,
    (n) =>
      rxe.decode(
        rxe.encode(
          rxeOf([
            {
              type: { array: { cluster: Array(99).fill({ type: "void" }) } },
              value: Array(10_000).fill([]),
            },
            { type: { array: "ubyte" }, value: Array(n - 1e6).fill(1) },
          ]),
        ),
      ),
    /values/,
  ],
  "Milliseconds of an NXT melody": [
    524_288,
    (n) =>
      rxe.renderSound({
        format: "melody",
        data: hex(`${"00008000".repeat(16)}${u32(n - 2 ** 19)}`),
      }),
    /melody/,
  ],
  "ECI's initialized data, gaps included": [
    2 ** 25,
    (n) => eci.assemble(`.data\n.space ${n - 1}\n.byte 1\n.bss\n.space 4`),
    /does not fit/,
  ],
  "Fill in a raw firmware image": [
    2 ** 24,
    (n) => {
      const segments = [0, n + 1].map((address) => ({ address, data: hex("01") }));
      return firmware.writeImage({ segments }, "bin");
    },
    /bytes of fill/,
  ],
  "Segments of an image that is written as ELF": [
    1000,
    (n) => {
      const segments = Array.from({ length: n }, (_, at) => ({ address: 2 * at, data: hex("01") }));
      return firmware.readImage(firmware.writeImage({ segments }, "elf"));
    },
    /at most 1000 segments/,
  ],
  "Bril's pointer depth": [
    255,
    (n) => brb.assemble(`@main(p: ${nested(n, "ptr<", "int", ">")}) {}`),
    /ptr/,
  ],
  "Depth of a Meld type": [
    64,
    (n) => meld.assemble(`.nodes 1\n.standard\n.predicate a(${nested(n, "[", "int", "]")})`),
    /deep/,
  ],
  "Listings that an Edison listing inserts": [
    256,
    (n) =>
      edison.assemble(
        `VERSION 14, 0\nBEGIN FIRMWARE\n${"INSERT TOKENS a\n".repeat(n)}END FIRMWARE`,
        { readFile: () => utf8("BINB 3") },
      ),
    /inserted/,
  ],
  "Back's words, once inlined": [
    1_000_000,
    (n) =>
      back.compile(
        `: k ${"nop ".repeat(999)} ; m [ ${"k ".repeat(1000)} ${"nop ".repeat(n - 1e6)} ]`,
      ),
    /words/,
  ],
  "Depth of Niki's Pascal": [
    200,
    (n) => niki.compile(`begin ${nested(n, "begin ", "", "end ")} end.`),
    /deep/,
  ],
  "Characters of a Niki procedure's full name": [
    2000,
    (n) => niki.compile(`procedure ${"a".repeat(n)}; begin end; begin end.`),
    /at most 2000 characters/,
  ],
  "Cells along a Niki world": [
    200,
    (n) => niki.parseWorld(niki.formatWorld(niki.emptyWorld(n, 1))),
    /cells/,
  ],
  "Cells along a robot's room": [200, (n) => robot.parseWorld(">".padEnd(n, ".")), /cells/],
});
