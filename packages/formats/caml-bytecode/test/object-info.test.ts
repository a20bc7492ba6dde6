import { readFileSync } from "node:fs";
import { list } from "@vm/caml-marshal";
import { expect, it } from "vitest";
import { vm } from "#testing/command";
import { corpusPath, describeWith } from "#testing/conformance";
import { ConsistencyCheck, decode, describeTypedTree, disassemble } from "../src/index.js";
import { listModules, moduleNames, objectInfo } from "../src/index.js";
import { asObjinfo, compiled, describeCompiler, importLine, source } from "./ocaml.js";

const constantsIn = (file) =>
  [...disassemble(file).matchAll(/GETGLOBAL (.*)/g)].map(([, text]) => text);

it("says of a library of OCaml 5 what ocamlobjinfo said", () => {
  const info = objectInfo(decode(compiled("5.3/shop.cma")));
  expect(`File shop.cma\n${asObjinfo("library", "", info)}`).toBe(String(compiled("5.3/shop.txt")));
  expect([info.cObjects, info.isCustom]).toEqual([["-lone", "-ltwo"], true]);
});

it("names a typed tree of OCaml 5, and lists its imports", () => {
  const file = decode(compiled("5.3/shop.cmt"));
  const facts = { module: "Shop", subject: "implementation", source: "shop.ml" };
  expect(describeTypedTree(file.tree)).toEqual(facts);
  expect(objectInfo(file).imports.map(({ name }) => name)).toContain("Stdlib__List");
});

it.each(["4.06/shop.cmo", "5.3/shop.cma"])("shows the constants of %s as values", (name) => {
  expect(constantsIn(compiled(name))).toEqual(
    expect.arrayContaining(['[("tea", 2.5); ("jam", 3.)]', '" and more"', "0."]),
  );
});

it("refuses a record that it does not know, and an import that units repeat too often", () => {
  const file = decode(compiled("4.06/shop.cmo"));
  const { fields = file.descriptor.value } = file.descriptor.value;
  const wider = { ...file, descriptor: { value: [...fields, 0] } };
  expect(() => objectInfo(wider)).toThrow("in descriptor: expected a unit of 9 or 10 fields");
  const unit = fields.with(4, list(Array(5000).fill(fields[4][0])));
  const value = [list(Array(5000).fill(unit)), 0, 0, 0, 0];
  expect(() => objectInfo({ ...file, kind: "library", descriptor: { value } })).toThrow(
    "expand to too much",
  );
});

describeWith(["VM_CORPUS"], "the files of OCaml 3.10", () => {
  it("agree on their interface's digest", () => {
    const [cmi, cmo] = ["cmi", "cmo"].map((extension) => {
      const file = decode(readFileSync(corpusPath("caml", `3.10dev-pp_xml.${extension}`)));
      return objectInfo(file).imports.find(({ name }) => name === "Pp_xml");
    });
    expect(cmi.digest).toMatch(/^[\da-f]{32}$/);
    expect(cmo).toEqual(cmi);
  });
});

describeCompiler("ocamlobjinfo", ({ run, read, scratch, installed, isFive }) => {
  it("says the same of every installed .cmi, .cmo and .cma file", () => {
    const paths = installed(/\.cm[ioa]$/);
    const theirs = run("ocamlobjinfo", ...paths)
      .split(/^File .*\n/m)
      .slice(1);
    expect(paths.length).toBeGreaterThan(400);
    for (const [at, path] of paths.entries()) {
      const file = decode(readFileSync(path), { lazy: true });
      const ours = asObjinfo(file.kind, moduleNames(file)[0], objectInfo(file));
      expect(ours, path).toBe(theirs[at]);
    }
  });

  it("says the same of an executable and of a typed tree", () => {
    scratch.write("shop.ml", source("shop.ml"));
    run(
      "ocamlc",
      "-bin-annot",
      "-I",
      "+str",
      "str.cma",
      "shop.ml",
      "-dllpath",
      "libs",
      "-o",
      "shop",
    );
    const under = (title, file) =>
      new RegExp(`^${title}:\n((?:\t.*\n)+)`, "m")
        .exec(run("ocamlobjinfo", file))[1]
        .trim()
        .split("\n\t");
    const { imports, dlls, dllPaths, primitives } = objectInfo(read("shop"));
    const titles = ["Imported units", "Used DLLs", "Additional DLL paths", "Primitives used"];
    // OCaml 4.13's tool prints the primitives backwards.
    expect([
      imports.map(importLine),
      dlls,
      dllPaths,
      isFive ? primitives : primitives.toReversed(),
    ]).toEqual(titles.map((title) => under(title, "shop")));
    expect(objectInfo(read("shop.cmt")).imports.map(importLine)).toEqual(
      under("Cmt interfaces imported", "shop.cmt"),
    );
    const { stdout } = vm(["inspect", scratch.path("shop.cmo")]);
    expect(stdout).toContain("primitives (1)\n  caml_ml_string_length\n");
    expect(stdout).toContain(imports.find(({ name }) => name === "Stdlib").digest);
  });
});

describeCompiler("debugging events", ({ run, read, scratch }) => {
  it("name each function, and give its source line", () => {
    scratch.write("shop.ml", source("shop.ml"));
    run("ocamlc", "-g", "shop.ml", "-o", "shop");
    for (const file of ["shop.cmo", "shop"].map(read)) {
      expect(disassemble(file)).toMatch(/ ; shop\.ml:7\n +\d+ {2}GETGLOBAL " and more"\n/);
      expect(disassemble(file, { sourceLines: false })).not.toContain("; shop.ml");
      const module = listModules(file).find(({ name }) => name === "Shop");
      const names = module.listFunctions().map(({ name }) => name);
      expect(names.filter((name) => name.startsWith("Shop")).sort()).toEqual([
        "Shop.label",
        "Shop.price",
        "Shop.total",
        "Shop.total.(fun)",
      ]);
    }
  });
});

describeCompiler("files that disagree", ({ run, read, scratch }) => {
  it("are those that the linker refuses", () => {
    scratch.write("a.ml", "let x = 1");
    scratch.write("b.ml", "let y = A.x");
    run("ocamlc", "-c", "a.ml", "b.ml");
    run("ocamlc", "-a", "b.cmo", "-o", "b.cma");
    const clean = { status: 0, stdout: "5 ok, 0 failed\n", stderr: "" };
    expect(vm(["verify", "--consistent", scratch.folder])).toMatchObject(clean);

    scratch.write("a.ml", "let w = 0 let x = 1");
    run("ocamlc", "-c", "a.ml");
    expect(() => run("ocamlc", "a.cmo", "b.cmo")).toThrow(/assumptions\s+over\s+interface\W+A/);
    const check = new ConsistencyCheck();
    for (const name of ["a.cmi", "a.cmo", "b.cmo", "b.cma"]) check.add(name, read(name));
    expect(check.inconsistencies()).toMatchObject([
      { name: "A", versions: [{ files: ["a.cmi", "a.cmo"] }, { files: ["b.cmo", "b.cma(B)"] }] },
    ]);

    const warning = vm(["verify", scratch.folder]);
    expect(warning).toMatchObject({ ...clean, stderr: expect.stringContaining("b.cmo") });
    expect(warning.stderr).toMatch(/^warning: files disagree on the interface A\n/);
    const failure = { status: 1, stdout: "5 ok, 1 failed\n" };
    expect(vm(["verify", "--consistent", scratch.folder])).toMatchObject(failure);
  });
});
