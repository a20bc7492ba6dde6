import { readZip, readZipFrame, writeZip } from "@vm/compression";
import { expect, it } from "vitest";
import { expectSameBytes, hex, thrownBy, utf8 } from "#testing/bytes";
import { decode, encode, remap } from "../src/index.js";
import { relocateJar, rewriteJar, stripJar } from "../src/jar.js";
import { classOf, greeter } from "./files.js";

const MOVES = { "a.b": "c.d" };
const classNamed = (name) => encode(classOf({ name }));
const entriesOf = (jar) => readZip(jar, { limit: Infinity, folders: true });
const namesOf = (jar) => entriesOf(jar).map(({ name }) => name);
const contentOf = (jar, name) =>
  entriesOf(jar)
    .find((entry) => entry.name === name)
    .read();
const textOf = (jar, name) => Buffer.from(contentOf(jar, name)).toString();
const jarOf = (files, options) =>
  writeZip(
    Object.entries(files).map(([name, content]) => ({
      name,
      bytes: typeof content === "string" ? utf8(content) : content,
    })),
    options,
  );

it("moves classes, resources and folders, under each root, and keeps their order", () => {
  const jar = jarOf({
    "a/": "",
    "a/b/": "",
    "a/b/C.class": classNamed("a/b/C"),
    "a/b/._C.class": hex("00051607"),
    "a/b/empty/": "",
    "a/b/note.txt": "a.b.C",
    "a/b.txt": "",
    "META-INF/versions/11/a/b/C.class": classNamed("a/b/C"),
    "WEB-INF/classes/a/b/note.txt": "",
    "docs/a/b/note.txt": "",
  });
  const { bytes, warnings } = relocateJar(jar, MOVES);
  expect(namesOf(bytes)).toEqual([
    "a/",
    "c/",
    "c/d/",
    "c/d/C.class",
    "c/d/._C.class",
    "c/d/empty/",
    "c/d/note.txt",
    "a/b.txt",
    "META-INF/versions/11/c/d/C.class",
    "WEB-INF/classes/c/d/note.txt",
    "docs/a/b/note.txt",
  ]);
  expect(warnings).toEqual([]);
  expectSameBytes(relocateJar(jar, MOVES).bytes, bytes);
});

it("drops a folder that it has emptied, and joins two that meet", () => {
  const jar = jarOf({ "a/": "", "a/b/": "", "a/b/x": "", "c/": "", "c/d/": "", "c/d/y": "" });
  expect(namesOf(relocateJar(jar, MOVES).bytes)).toEqual(["c/d/", "c/d/x", "c/", "c/d/y"]);
});

it("keeps times, modes, methods, the comment and a script before the jar", () => {
  const modified = new Date("2001-02-03T04:05:06Z");
  const frame = { prefix: utf8("#!/bin/sh\n"), skipsPrefix: true, comment: utf8("hi") };
  const jar = writeZip(
    [
      { name: "a/b/C.class", bytes: classNamed("a/b/C"), isStored: true, modified, mode: 0o600 },
      { name: "a/b/run", bytes: utf8("x"), isStored: false, mode: 0o755 },
    ],
    frame,
  );
  const details = (archive) =>
    entriesOf(archive).map((entry) => {
      const { time, method, externalAttributes } = entry.readRecord();
      return [time, method, externalAttributes];
    });
  const { bytes } = relocateJar(jar, MOVES);
  expect(namesOf(bytes)).toEqual(["c/d/C.class", "c/d/run"]);
  expect(details(bytes)).toEqual(details(jar));
  expect(readZipFrame(bytes)).toEqual(frame);
});

it.each(["\r\n", "\n", "\r"])(
  "edits a manifest and a service whose lines end with %j",
  (newline) => {
    const long = "é".repeat(40);
    const lines = (...texts) => texts.join(newline);
    const jar = jarOf({
      "META-INF/MANIFEST.MF": lines(
        "Main-Class: a.",
        " b.Main",
        "Title: a.b.Main, in",
        "  short lines",
        'Export-Package: a.b;uses:="a.b.e,a.bc";name="a.b"',
        "",
        "Name: a/b/",
        "Sealed: true",
        "",
      ),
      "META-INF/services/a.b.S": lines("# a.b.C", " a.b.Ünï$D # why", "", "a.bc.C"),
    });
    const { bytes } = relocateJar(jar, MOVES);
    expect(textOf(bytes, "META-INF/services/c.d.S")).toBe(
      lines("# a.b.C", " c.d.Ünï$D # why", "", "a.bc.C"),
    );
    expect(textOf(bytes, "META-INF/MANIFEST.MF")).toBe(
      lines(
        "Main-Class: c.d.Main",
        "Title: a.b.Main, in",
        "  short lines",
        'Export-Package: c.d;uses:="c.d.e,a.bc";name="a.b"',
        "",
        "Name: c/d/",
        "Sealed: true",
        "",
      ),
    );
    const wrapped = textOf(relocateJar(jar, { "a.b": `x${long}` }).bytes, "META-INF/MANIFEST.MF");
    expect(wrapped.split(newline).slice(0, 2)).toEqual([
      `Main-Class: x${"é".repeat(29)}`,
      ` ${"é".repeat(11)}.Main`,
    ]);
  },
);

it("rewrites the jars inside a jar, and names an entry of one that is bad", () => {
  const outer = (bytes) =>
    jarOf({ "lib/in.jar": jarOf({ "a/b/C.class": bytes }), "lib/fake.jar": "text" });
  const { bytes } = relocateJar(outer(classNamed("a/b/C")), MOVES);
  expect(decode(contentOf(contentOf(bytes, "lib/in.jar"), "c/d/C.class")).name).toBe("c/d/C");
  expect(thrownBy(() => stripJar(outer(greeter.subarray(0, 99))))).toMatchObject({
    name: "DecodeError",
    path: expect.stringMatching(/^lib\/in\.jar!\/a\/b\/C\.class, constantPool/),
  });
  const whole = outer(greeter);
  expectSameBytes(rewriteJar(whole, () => hex("00"), { nested: false }).bytes, whole);
});

it("refuses files that would meet, but keeps an entry that the jar had twice", () => {
  expect(() => relocateJar(jarOf({ "a/b/x": "", "c/d/x": "" }), MOVES)).toThrow(
    "a/b/x and c/d/x would both be c/d/x",
  );
  expect(() => relocateJar(jarOf({ "a/b/x": "", c: "" }), MOVES)).toThrow(
    "c would be both a file and a folder",
  );
  const twice = ["1", "2"].map((text) => ({ name: "a/b/x", bytes: utf8(text) }));
  const { bytes, warnings } = relocateJar(writeZip(twice, { allowDuplicates: true }), MOVES);
  expect(entriesOf(bytes).map((entry) => [entry.name, entry.read()])).toEqual(
    twice.map((entry) => ["c/d/x", entry.bytes]),
  );
  expect(warnings).toEqual(["a/b/x: the jar has this entry twice"]);
});

it("warns of all that it could not move, and of a wrong CRC-32", () => {
  const jar = Buffer.from(
    jarOf({
      "a/b/C.class": classNamed("a/b/C"),
      "Elsewhere.class": classNamed("a/b/D"),
      "junk.class": "junk",
      "beans.xml": '<bean class="a.b.C"/>',
      "META-INF/spring.factories": "x=a.b.C",
    }),
  );
  jar[jar.indexOf("PK\x01\x02") + 16] ^= 1;
  expect(relocateJar(jar, { ...MOVES, typo: "x" }).warnings).toEqual([
    "a/b/C.class: the entry's CRC-32 is wrong",
    "Elsewhere.class: the class is renamed, but stays at a path that is not that of its name",
    "junk.class: this is no class file, and is copied",
    "beans.xml and 1 more: this file names what has moved, and its text is not changed",
    "nothing in the jar is in typo",
  ]);
});

it("takes any transform, and gives the same jar if that changes nothing", () => {
  const jar = jarOf({ "META-INF/A.SF": "", "Greeter.class": greeter, "a.txt": "old" });
  expect(rewriteJar(jar, (bytes) => encode(decode(bytes)))).toEqual({ bytes: jar, warnings: [] });
  expect(rewriteJar(jar, (bytes) => ((bytes[7] = 60), bytes)).bytes).not.toEqual(jar);
  const { bytes } = rewriteJar(jar, (each) => remap(each, { Greeter: "a.Host" }), {
    resource: ({ name }) => (name === "a.txt" ? { bytes: utf8("new") } : undefined),
  });
  expect(namesOf(bytes)).toEqual(["a/Host.class", "a.txt"]);
  expect(textOf(bytes, "a.txt")).toBe("new");
});

it("removes a signature and its digests, and nothing else of the manifest", () => {
  const main = "Manifest-Version: 1.0\r\nSource-Digest: 1\r\n\r\n";
  const sealed = "Name: a/\r\nSealed: true\r\n";
  const signed = "Name: Gree\r\n ter.class\r\nSHA-256-Digest: a\r\n b\r\n\r\n";
  const jar = jarOf({
    "META-INF/MANIFEST.MF": `${main}${signed}${sealed}SHA1-Digest: c\r\n\r\n`,
    "META-INF/A.SF": "",
    "META-INF/A.RSA": "",
    "META-INF/keys/B.RSA": "",
    "Greeter.class": greeter,
  });
  const { bytes, warnings } = stripJar(jar);
  expect(namesOf(bytes)).toEqual(["META-INF/MANIFEST.MF", "META-INF/keys/B.RSA", "Greeter.class"]);
  expect(textOf(bytes, "META-INF/MANIFEST.MF")).toBe(`${main}${sealed}\r\n`);
  expect(warnings).toEqual([expect.stringContaining("voids the jar's signature")]);
});

it("inflates no resource, and no more than its limit", () => {
  const jar = jarOf({ "a/b/zeros": new Uint8Array(1e6), "Greeter.class": greeter });
  const limit = greeter.length;
  expect(namesOf(relocateJar(jar, MOVES, { maxInflatedSize: limit }).bytes)[0]).toBe("c/d/zeros");
  expect(thrownBy(() => stripJar(jar, { maxInflatedSize: limit - 1 })).code).toBe("limit");
});
