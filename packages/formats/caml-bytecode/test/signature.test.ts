import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fieldsOf } from "@vm/caml-marshal";
import fc from "fast-check";
import { expect, it } from "vitest";
import { vm } from "#testing/command";
import { decode, DecodeError, signatureOf } from "../src/index.js";
import { arrowOf, interfaceWith, nested, tupleOf, VARIABLE } from "./interfaces.js";
import { compiled, describeCompiler, source } from "./ocaml.js";
import { signatures } from "./signatures.js";

it.each(["4.10/tour", "4.14/tour", "5.3/tour", "5.3/five"])("prints %s as ocamlc did", (name) => {
  const { text, namesOnly } = signatureOf(decode(compiled(`${name}.cmi`)));
  expect([text, namesOnly]).toEqual([String(compiled(`${name}.txt`)), undefined]);
});

it("gives each item by itself, and those inside a module", () => {
  const { items } = signatureOf(decode(compiled("5.3/tour.cmi")));
  const named = (name, among = items) => among.find((item) => item.name === name);
  expect(named("+?")).toEqual({
    kind: "value",
    name: "+?",
    text: "val ( +? ) : int option -> int -> int",
  });
  expect(named("Key")).toMatchObject({
    kind: "extension",
    text: "type event += Key of { code : int; }",
  });
  expect(items.filter(({ name }) => name === "store").map(({ kind }) => kind)).toEqual(["class"]);
  const [inner] = named("Keys", named("Make").items).items;
  expect(inner.items).toEqual([
    { kind: "exception", name: "Missing", text: "exception Missing of Key.t" },
  ]);
  expect(signatureOf(decode(compiled("5.3/shop.cma")))).toBeUndefined();
});

it("gives only names for an older release, and says so", () => {
  expect(signatureOf(decode(compiled("4.06/old.cmi"))).text).toBe(source("old-names.txt"));
});

it.each([
  ["5.3", 36, "the layout of types in version 036 is not known"],
  ["5.3", 30, "the types are not laid out as in OCaml 4.13"],
  ["4.14", 35, "the types are not laid out as in OCaml 5.3"],
  ["4.10", 31, "the types are not laid out as in OCaml 4.14"],
])("gives only names for a file of %s with the version %i", (release, version, reason) => {
  const { namesOnly, items } = signatureOf({ ...decode(compiled(`${release}/tour.cmi`)), version });
  expect([namesOnly, items[0].text]).toEqual([expect.stringContaining(reason), "val compose"]);
});

it("bounds the cost of types that are shared, deep or endless", () => {
  const reasonFor = (type) => signatureOf(interfaceWith(type)).namesOnly;
  expect(reasonFor(nested(5, (type) => tupleOf(type, type)))).toBeUndefined();
  expect(reasonFor(nested(60, (type) => tupleOf(type, type)))).toMatch(/expand to too much/);
  expect(reasonFor(nested(100_000, (type) => arrowOf(VARIABLE, type)))).toMatch(/nest too deep/);
  const link = [0, 0, 0, 0];
  link[0] = { type: "block", tag: 6, fields: [link] };
  expect(reasonFor(link)).toMatch(/expand to too much/);
  const loop = arrowOf(VARIABLE, VARIABLE);
  loop[0].fields[2] = loop;
  expect(signatureOf(interfaceWith(loop)).text).toBe("val x : 'b -> 'a as 'a\n");
});

it("prints or refuses a signature in which any fields lead to any other values", () => {
  const files = ["4.10", "5.3"].map((release) => {
    const file = decode(compiled(`${release}/tour.cmi`));
    const blocks = new Set([file.values[0].value]);
    for (const block of blocks)
      for (const field of fieldsOf(block)) if (fieldsOf(field)?.length) blocks.add(field);
    return { file, blocks: [...blocks] };
  });
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.nat(3), fc.noBias(fc.nat()), fc.boolean());
  fc.assert(
    fc.property(
      fc.constantFrom(...files),
      edit,
      ({ file, blocks }, [at, place, other, isBlock]) => {
        const fields = fieldsOf(blocks[at % blocks.length]);
        const [index, kept] = [place % fields.length, [...fields]];
        fields[index] = isBlock ? blocks[other % blocks.length] : other % 3;
        try {
          expect(signatureOf(file).text).toBeTypeOf("string");
        } catch (error) {
          if (!(error instanceof DecodeError)) throw error;
        } finally {
          fields[index] = kept[index];
        }
      },
    ),
    { numRuns: 200 },
  );
});

describeCompiler("ocamlc -i", ({ run, read, scratch, installed, isFive }) => {
  function expectAsCompiler(name, text) {
    scratch.write(name, text);
    run("ocamlc", "-w", "-a", "-c", name);
    const ours = signatureOf(read(name.replace(/\.mli?$/, ".cmi"))).text;
    expect(ours).toBe(run("ocamlc", "-w", "-a", "-i", name));
    return ours;
  }

  it("prints the same for each kind of declaration", () => {
    const text = expectAsCompiler("tour.mli", source("tour.mli"));
    expect(vm(["inspect", scratch.path("tour.cmi")]).stdout).toContain(`\nsignature\n${text}`);
    if (isFive) expectAsCompiler("five.mli", source("five.mli"));
  });

  it("prints the same for types that it has inferred", () => {
    expectAsCompiler("inferred.ml", source("inferred.ml"));
  });

  it("breaks lines in the same places, in random signatures", () => {
    const seed = Number(process.env.VM_SEED ?? 1);
    expectAsCompiler(
      "random.mli",
      fc
        .sample(signatures, { numRuns: 150, seed })
        .map((each, at) => `module M${at} : ${each}\n`)
        .join(""),
    );
  });

  it("prints the same for the installed interfaces", () => {
    const pairs = installed(/\.mli$/).flatMap((path) => {
      const [folder, name] = [dirname(path), basename(path, ".mli")];
      const cmi = [name, `stdlib__${name[0].toUpperCase()}${name.slice(1)}`]
        .map((each) => join(folder, `${each}.cmi`))
        .find((each) => existsSync(each));
      // Stdlib's own source is edited as it is built, and Debian lacks what Topdirs needs.
      return cmi && !/^(stdlib|topdirs)$/.test(name) ? [{ path, folder, cmi }] : [];
    });
    expect(pairs.length).toBeGreaterThan(300);
    // A compiler takes 30 ms to start, so a usual run tries every fourth.
    for (const { path, folder, cmi } of pairs.filter(
      (_, at) => process.env.VM_RUNS ?? at % 4 === 0,
    )) {
      const folders = [folder, "+compiler-libs", "+unix"].flatMap((each) => ["-I", each]);
      const flags = path.includes("camlinternalFormatBasics") ? ["-nopervasives"] : [];
      const theirs = run("ocamlc", "-w", "-a", ...flags, ...folders, "-i", path);
      expect(signatureOf(decode(readFileSync(cmi))).text, path).toBe(theirs);
    }
  });
});
