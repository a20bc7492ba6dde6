import { readFileSync } from "node:fs";
import { writeZip } from "@vm/compression";
import { decode, encode, strip } from "@vm/java-class";
import { expect, it } from "vitest";
import { hex, utf8 } from "#testing/bytes";
import { classOf, greeter, methodOf } from "../../../formats/java-class/test/files.js";
import { diff } from "../src/index.js";

const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
const ldc = (value, op = "ldc") => ({ op, constant: { kind: "String", value } });
const withCode = (code, parts) => encode(classOf({ methods: [methodOf(code)], ...parts }));
const zipOf = (files, options) =>
  writeZip(
    Object.entries(files).map(([name, bytes]) => ({ name, bytes })),
    options,
  );

async function differences(before, after, options, name = "file") {
  const found = [];
  for await (const each of diff({ name, bytes: before }, { name, bytes: after }, options))
    found.push(each);
  return found;
}

/** Each line that is not in both files, after a sign. */
async function changes(...args) {
  const lines = (await differences(...args)).flatMap(({ parts }) =>
    parts.flatMap(({ hunks }) => hunks.flat()),
  );
  const signs = { added: "+", removed: "-" };
  return lines.flatMap(({ change, text }) => (signs[change] ? [signs[change] + text] : []));
}

it("is blind to the pool's order, to the order of methods and attributes, and to wide forms", async () => {
  const file = decode(stored("java-class.1.bin"), { instructions: true });
  const shuffled = {
    ...file,
    constantPool: [],
    methods: file.methods.toReversed(),
    attributes: file.attributes.toReversed(),
  };
  expect(await differences(encode(file), encode(shuffled))).toEqual([]);
  const narrow = [ldc("a"), { op: "aload_1" }, { pc: 9, op: "goto", target: 9 }];
  const wide = [
    ldc("a", "ldc_w"),
    { op: "aload", local: 1, wide: true },
    { pc: 9, op: "goto_w", target: 9 },
  ];
  expect(await differences(withCode(narrow), withCode(wide))).toEqual([]);
});

it("follows a call site to its bootstrap method, wherever that is and even in a circle", async () => {
  const reference = { kind: "Methodref", owner: "A", name: "make", descriptor: "()V" };
  const handle = { kind: "MethodHandle", referenceKind: "invokeStatic", reference };
  const dynamic = (kind, bootstrap) => ({ kind, bootstrap, name: "n", descriptor: "I" });
  const fileOf = (outer, text) => {
    const methods = [];
    methods[outer] = { handle, arguments: [dynamic("Dynamic", 1 - outer)] };
    methods[1 - outer] = { handle, arguments: [ldc(text).constant, dynamic("Dynamic", outer)] };
    const code = [{ op: "invokedynamic", constant: dynamic("InvokeDynamic", outer) }];
    return withCode(code, { attributes: [{ kind: "BootstrapMethods", methods }] });
  };
  expect(await differences(fileOf(0, "a"), fileOf(1, "a"))).toEqual([]);
  expect(await changes(fileOf(0, "a"), fileOf(1, "b"))).toEqual(['-    with "a"', '+    with "b"']);
});

it("shows an inserted instruction and not the branches around it, but a branch that goes elsewhere", async () => {
  const loop = (target, ...inserted) =>
    withCode([
      { pc: 1, op: "ifeq", target },
      ...inserted,
      { pc: 2, op: "ifne", target: 1 },
      { pc: 3, op: "goto", target: 2 },
      { pc: 4, op: "goto", target: 3 },
    ]);
  expect(await changes(loop(3), loop(3, { op: "nop" }))).toEqual(["+nop"]);
  expect(await changes(loop(3), loop(2))).toEqual(["-ifeq L3", "+ifeq L2"]);
});

it("names added and removed members, and fields in another order", async () => {
  const fileOf = (names) =>
    encode(
      classOf({
        fields: [...names].map((name) => ({
          accessFlags: 0,
          name,
          descriptor: "I",
          attributes: [],
        })),
      }),
    );
  const partsOf = async (...names) =>
    (await differences(...names.map(fileOf)))[0].parts.map(
      ({ change, name }) => `${change} ${name}`,
    );
  expect(await partsOf("abc", "adc")).toEqual(["removed field b:I", "added field d:I"]);
  expect(await partsOf("ab", "ba")).toEqual(["changed order"]);
  expect(await partsOf("a", "aa")).toEqual(["added field a:I"]);
});

it("notes, shows or ignores debugging data", async () => {
  const pair = [greeter, strip(greeter)];
  expect(await differences(...pair)).toMatchObject([
    { parts: [], notes: ["only the debugging data differs"] },
  ]);
  expect(await changes(...pair, { debugging: "show" })).toContain("-line 1");
  expect(await differences(...pair, { debugging: "ignore" })).toEqual([]);
});

it("finds a change of any one byte of a class, but for the padding of a switch", async () => {
  const bytes = stored("java-class.1.bin");
  const missed = [];
  for (const offset of bytes.keys()) {
    const changed = Uint8Array.from(bytes);
    changed[offset] ^= 1;
    if ((await differences(bytes, changed)).length === 0) missed.push(changed);
  }
  expect(missed).toHaveLength(3);
  for (const changed of missed)
    expect(JSON.stringify(decode(changed, { instructions: true }).methods)).toContain("padding");
});

it("tells apart what a listing prints alike", async () => {
  const call = (kind) => [
    { op: "invokestatic", constant: { kind, owner: "A", name: "f", descriptor: "()V" } },
  ];
  const nan = (nanBits) => [{ op: "ldc", constant: { kind: "Float", value: NaN, nanBits } }];
  expect(
    await changes(withCode(call("Methodref")), withCode(call("InterfaceMethodref"))),
  ).toHaveLength(2);
  expect(await changes(withCode(nan()), withCode(nan(0x7fc00001n)))).toHaveLength(2);
  const raw = (value) =>
    encode(
      classOf({
        attributes: [{ kind: "raw", name: "Own", data: hex("0001") }],
        constantPool: [null, { kind: "Utf8", value }],
      }),
    );
  expect(await changes(raw("a"), raw("b"))).toEqual([
    '-  may name 1: Utf8 "a"',
    '+  may name 1: Utf8 "b"',
  ]);
});

it("finds a few changes in the longest method, and gives up on the shortest edit of very many", async () => {
  const codeWith = (isChanged) =>
    Array.from({ length: 30_000 }, (_, at) => ({
      op: "bipush",
      value: isChanged(at) ? -1 : at % 100,
    }));
  const plain = withCode(codeWith(() => false));
  expect(await changes(plain, withCode(codeWith((at) => at % 10_000 === 5)))).toHaveLength(6);
  expect(await changes(plain, withCode(codeWith((at) => at % 3 === 0)))).toHaveLength(2 * 29_998);
});

it("pairs the entries of archives, inner ones and the script before them too", async () => {
  const archive = (word, extra) =>
    zipOf(
      {
        "same.txt": utf8("same"),
        "lib/in.jar": zipOf({ "A.class": withCode([ldc(word)]) }),
        "notes.txt": utf8(`one\r\n${word}\r\n`),
        blob: Uint8Array.of(0, 0xff, word.length),
        [extra]: utf8(""),
      },
      { prefix: utf8(`#!/bin/${word}`) },
    );
  const pair = [archive("sh", "old"), archive("bash", "new")];
  expect(
    (await differences(...pair)).map(({ change, path, notes }) =>
      [change, path, ...notes].join(" "),
    ),
  ).toEqual([
    "changed (prefix)",
    "changed lib/in.jar!/A.class",
    "changed notes.txt",
    "changed blob 3 bytes and 3 bytes, which first differ at offset 0x2",
    "removed old",
    "added new",
  ]);
  expect(await changes(...pair)).toEqual([
    "-#!/bin/sh",
    "+#!/bin/bash",
    '-ldc "sh"',
    '+ldc "bash"',
    "-sh",
    "+bash",
  ]);
  expect(
    await differences(zipOf({ a: greeter, b: hex("") }), zipOf({ b: hex(""), a: greeter })),
  ).toEqual([]);
});

it("never takes what it cannot read to be alike", async () => {
  const [{ notes }] = await differences(greeter, greeter.subarray(0, 99));
  expect(notes).toMatchObject([
    expect.stringMatching(/^file: offset/),
    expect.stringContaining("99 bytes"),
  ]);
  const locked = (text, comment) => {
    const bytes = Buffer.from(zipOf({ secret: utf8(text) }, { comment: utf8(comment) }));
    bytes[bytes.indexOf("PK\x01\x02") + 8] |= 1;
    return bytes;
  };
  expect(await differences(locked("a", "1"), locked("a", "2"))).toEqual([]);
  expect((await differences(locked("a", ""), locked("b", "")))[0].notes.join()).toContain(
    "encrypted",
  );
  const large = (last) => zipOf({ zeros: new Uint8Array(2 ** 23).fill(last, -1) });
  expect((await differences(large(0), large(1)))[0].notes[0]).toBe("it could not be compared");
});

it("compares the file of a system that has no parts by its listing", async () => {
  const bytes = stored("erlang-term.1.bin");
  expect(await changes(hex("836101"), hex("836102"), {}, "a.etf")).toEqual(["-1.", "+2."]);
  expect(await differences(bytes, bytes.slice())).toEqual([]);
  const [{ notes }] = await differences(hex("836101"), hex("836200000001"), {}, "a.etf");
  expect(notes).toEqual([
    "the listings are the same",
    "3 bytes and 6 bytes, which first differ at offset 0x1",
  ]);
});
