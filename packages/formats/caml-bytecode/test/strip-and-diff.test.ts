import { readFileSync, statSync } from "node:fs";
import { writeZip } from "@vm/compression";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { vm } from "#testing/command";
import { diff } from "../../../tools/catalog/src/index.js";
import { decode, encode, findSection, objectInfo, strip } from "../src/index.js";
import { compiled, describeCompiler, source } from "./ocaml.js";

async function differences(before, after, debugging) {
  const files = [before, after].map((bytes) => ({ name: "file", bytes }));
  const { value } = await diff(...files, { debugging }).next();
  return value ?? { parts: [], notes: [] };
}

/** Each part that differs, with its lines that do. */
async function changes(before, after, debugging = "ignore") {
  const { parts, notes } = await differences(before, after, debugging);
  expect(notes).toEqual([]);
  const signs = { added: "+", removed: "-" };
  const linesOf = (hunks) =>
    hunks.flat().flatMap(({ change, text }) => (signs[change] ? [signs[change] + text] : []));
  return Object.fromEntries(
    parts.map(({ change, name, hunks }) => [`${change} ${name}`, linesOf(hunks)]),
  );
}

it("strips a library of OCaml 5 of its events alone, and refuses an interface", async () => {
  const library = compiled("5.3/shop.cma");
  const stripped = strip(library);
  expect(decode(stripped).units).toEqual([{ ...decode(library).units[0], debug: [] }]);
  expect(objectInfo(decode(stripped))).toEqual(objectInfo(decode(library)));
  expectSameBytes(strip(stripped), stripped);
  expect(await differences(library, stripped)).toEqual({ parts: [], notes: [] });
  expect(await differences(library, stripped, "note")).toMatchObject({
    parts: [],
    notes: ["only the debugging data differs"],
  });
  expect(() => strip(compiled("5.3/tour.cmi"))).toThrow("an interface has no code");
});

it("sees a change in any instruction", async () => {
  const bytes = compiled("5.3/shop.cma");
  const file = decode(bytes, { lazy: true });
  for (const instruction of file.units[0].instructions) {
    const { op, operands } = instruction;
    // The linker overwrites the operand of a global or a primitive.
    for (const at of operands.keys()) {
      if (at === 0 && /GLOBAL|C_CALL\d/.test(op)) continue;
      operands[at]++;
      expect(await changes(bytes, encode(file)), op).not.toEqual({});
      operands[at]--;
    }
  }
});

describeCompiler("what was stripped", ({ run, read, scratch, library }) => {
  const stripTo = (from, to) => vm(["strip", scratch.path(from), "-o", scratch.path(to)]);

  it("runs by itself and in ocamlrun, and links", () => {
    scratch.write("shop.ml", source("shop.ml"));
    run("ocamlc", "-g", "shop.ml", "-o", "shop");
    expect(stripTo("shop", "small")).toMatchObject({ status: 0, stderr: "" });
    expect(findSection(read("small"), "DBUG")).toBeUndefined();
    expect(statSync(scratch.path("small")).mode).toBe(statSync(scratch.path("shop")).mode);
    const output = "tea and more 8.5\n";
    expect([run("./small"), run("ocamlrun", "small")]).toEqual([output, output]);

    expect(stripTo("shop.cmo", "small.cmo").status).toBe(0);
    expect(statSync(scratch.path("small.cmo")).mode & 0o111).toBe(0);
    scratch.write("base.cma", strip(readFileSync(`${library}/stdlib.cma`)));
    run("ocamlc", "-g", "-nopervasives", "base.cma", "small.cmo", "-o", "linked");
    expect(findSection(read("linked"), "DBUG").modules).toEqual([]);
    expect(run("ocamlrun", "linked")).toBe(output);
  });

  it("is not written from an archive", () => {
    scratch.write("all.zip", writeZip([{ name: "shop.cma", bytes: compiled("5.3/shop.cma") }]));
    expect(stripTo("all.zip", "small.zip")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("unpack it first"),
    });
  });
});

describeCompiler("a difference", ({ run, scratch }) => {
  const shop = source("shop.ml");
  const bytesOf = (name) => readFileSync(scratch.path(name));
  /** With an interface that stays the same, so that no digest differs. */
  function build(text, ...flags) {
    scratch.write("shop.mli", "val label : string -> string");
    scratch.write("shop.ml", text);
    run("ocamlc", "-w", "-a", ...flags, "shop.mli", "shop.ml", "-o", "shop");
    return { object: bytesOf("shop.cmo"), program: bytesOf("shop") };
  }

  it("is a changed constant, however long, in the function that has it", async () => {
    const long = "x".repeat(500);
    const [before, after] = ["a", "b"].map((end) => build(shop.replace("more", long + end), "-g"));
    const lines = [`-GETGLOBAL " and ${long}a"`, `+GETGLOBAL " and ${long}b"`];
    for (const [kind, name] of Object.entries({ object: "label", program: "Shop.label" })) {
      for (const other of [after[kind], strip(after[kind])])
        expect(await changes(before[kind], other)).toEqual({
          [`changed function ${name}`]: lines,
        });
    }
    const nameless = await changes(strip(before.object), strip(after.object));
    expect(Object.entries(nameless)).toEqual([
      [expect.stringMatching(/^changed function at \d+$/), lines],
    ]);
  });

  it("is a new module, and not the code and the globals that it moves", async () => {
    scratch.write("first.ml", 'let twice f x = f (f x) let words = ["a"; "b"] let name = "c"');
    const found = await changes(build(shop).program, build(shop, "first.ml").program);
    expect(Object.keys(found)).toEqual([
      "changed imports",
      "added top level of First",
      expect.stringMatching(/^added function at \d+ in First$/),
    ]);
  });

  it("is no more than the name, where a module has another", async () => {
    for (const name of ["one.ml", "two.ml"]) scratch.write(name, "let f x = x + 1");
    run("ocamlc", "-g", "-c", "one.ml", "two.ml");
    const found = await changes(bytesOf("one.cmo"), bytesOf("two.cmo"));
    expect(Object.keys(found)).toEqual(["changed unit", "changed top level"]);
  });

  it("is not the numbers of primitives", async () => {
    const { program } = build(shop);
    const file = decode(program);
    const { length } = findSection(file, "PRIM").names.reverse();
    expect(await changes(program, encode(file))).not.toEqual({});
    for (const { op, operands } of findSection(file, "CODE").instructions)
      if (op.startsWith("C_CALL")) operands.push(length - 1 - operands.pop());
    expect(await changes(program, encode(file), "note")).toEqual({});
  });

  it("is two nameless functions that have changed places", async () => {
    const [before, after] = [
      ["1", "2"],
      ["2", "1"],
    ].map(([a, b]) =>
      build(`${shop} let f () = ${a} let g () = ${b} let () = print_int (f () - g ())`),
    );
    expect(Object.keys(await changes(before.object, after.object))).toEqual(["changed top level"]);
  });

  it("is only debugging data, where lines have moved", async () => {
    const [before, after] = [shop, `\n${shop}`].map((text) => build(text, "-g").object);
    expect(await changes(before, after)).toEqual({});
    expect((await changes(before, after, "show"))["changed function label"]).toContain(
      "+; shop.ml:8",
    );
  });

  it("is an item of a signature", () => {
    for (const [name, text] of [
      ["old", "type t val f : t -> int val g : int"],
      ["new", "type t val f : t -> bool exception E"],
    ]) {
      scratch.write("api.mli", text);
      run("ocamlc", "-c", "api.mli");
      scratch.write(`${name}.cmi`, bytesOf("api.cmi"));
    }
    const { status, stdout } = vm(["diff", scratch.path("old.cmi"), scratch.path("new.cmi")]);
    expect([status, stdout.slice(stdout.indexOf("changed value"))]).toEqual([
      1,
      "changed value f\n-       val f : t -> int\n+       val f : t -> bool\nremoved value g\nadded exception E\n",
    ]);
  });
});
