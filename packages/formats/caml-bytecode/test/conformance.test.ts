import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromTree, toTree } from "@vm/caml-marshal";
import { expect, it } from "vitest";
import { expectExactOrRefused, expectSameBytes } from "#testing/bytes";
import { vm } from "#testing/command";
import { corpusPath, describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { decode, disassemble, encode, findSection, moduleNames, releaseOf } from "../src/index.js";
import { describeTypedTree, mapValues } from "../src/index.js";
import { description } from "../src/system.js";

const run = (program, args, options) =>
  execFileSync(program, args, { encoding: "latin1", maxBuffer: 2 ** 30, ...options });

function expectRoundTrip(path) {
  const bytes = readFileSync(path);
  const file = decode(bytes);
  expectSameBytes(encode(file), bytes, path);
  return file;
}

/** A disassembly's instructions. How a global is shown differs, so that operand is left out. */
function linesOf(text) {
  const joined = text
    .replace(/\n\s+((?:int|tag) \d+ ->)/g, ", $1")
    .replace(/SWITCH ?, /g, "SWITCH ");
  return Array.from(
    joined.matchAll(/^ *(\d+) {2}([A-Z][A-Z_\d]+) ?(.*)$/gm),
    ([, address, op, operands]) => {
      // ocamldumpobj names GETPUBMET's method, but not the cache word after it.
      const shown = /GLOBAL/.test(op)
        ? ""
        : op === "GETPUBMET"
          ? operands.split(",")[0]
          : operands.trim();
      return `${address} ${op} ${shown}`;
    },
  );
}

describeWith(["ocamlc", "ocamlc.byte", "ocamldumpobj"], "the real OCaml", () => {
  const scratch = scratchFolder();
  const library = run("ocamlc", ["-where"]).trim();
  const compiler = run("sh", ["-c", "command -v ocamlc.byte"]).trim();

  it("installs a library that round-trips", () => {
    const names = readdirSync(library, { recursive: true }).filter((name) =>
      /\.cm[ioa]$/.test(name),
    );
    expect(names.length).toBeGreaterThan(300);
    for (const name of names) expectRoundTrip(join(library, name));
    expect(moduleNames(decode(readFileSync(join(library, "stdlib.cma"))))).toContain(
      "Stdlib__List",
    );
  });

  it.each([compiler, join(library, "std_exit.cmo")])(
    "has %s, whose instructions we read as ocamldumpobj does",
    (path) => {
      const [ours, theirs] = [disassemble(expectRoundTrip(path)), run("ocamldumpobj", [path])].map(
        linesOf,
      );
      const at = theirs.findIndex((line, index) => line !== ours[index]);
      expect([ours[at], ours.length, ours.length > 3]).toEqual([theirs[at], theirs.length, true]);
    },
  );

  it("has a library whose source lines we list where ocamldumpobj does", () => {
    const path = scratch.path("lists.cmo");
    scratch.write("lists.ml", readFileSync(join(library, "list.ml")));
    run("ocamlc", ["-g", "-c", "lists.ml"], { cwd: scratch.folder });
    /** For each address, the line of the last event up to there. */
    const linesAt = (text, event) => {
      let line;
      return text.split("\n").flatMap((row) => {
        line = event.exec(row)?.[1] ?? line;
        return /^ *\d+ {2}[A-Z]/.test(row) ? [`${parseInt(row)} ${line}`] : [];
      });
    };
    const theirs = linesAt(run("ocamldumpobj", [path]), /^File ".*lists\.ml", line (\d+)/);
    expect(new Set(theirs.map((each) => each.split(" ")[1])).size).toBeGreaterThan(300);
    expect(linesAt(disassemble(readFileSync(path)), /; .*lists\.ml:(\d+)$/)).toEqual(theirs);
  });

  it("writes typed trees, with a copy of the interface unless there is an .mli", () => {
    scratch.write("m.mli", "val x : int");
    for (const name of ["m.ml", "n.ml"]) scratch.write(name, "let x = 1");
    run("ocamlc", ["-bin-annot", "-c", "m.mli", "m.ml", "n.ml"], { cwd: scratch.folder });
    const facts = ["m.cmt", "m.cmti", "n.cmt"].map((name) => {
      const file = expectRoundTrip(scratch.path(name));
      expect(description.hasMagic(encode(file))).toBe(true);
      expectSameBytes(encode(mapValues(mapValues(file, toTree), fromTree)), encode(file));
      const { module, subject, source } = describeTypedTree(file.tree);
      return [module, subject, source, file.values.length > 0];
    });
    expect(facts).toEqual([
      ["M", "implementation", "m.ml", false],
      ["M", "interface", "m.mli", true],
      ["N", "implementation", "n.ml", true],
    ]);

    const [cut, warnings] = [readFileSync(scratch.path("n.cmt")).subarray(0, -1), []];
    const file = decode(cut, { warnings });
    expect([file.values.length, file.tree, warnings.length]).toEqual([3, undefined, 1]);
    expectSameBytes(encode(file), cut);
  });

  it("runs an executable with junk in just those sections in which decode reads it", () => {
    scratch.write("junk.ml", "let () = print_int 7");
    run("ocamlc", ["-g", "junk.ml", "-o", "junk"], { cwd: scratch.folder });
    const file = decode(readFileSync(scratch.path("junk")));
    const sections = file.sections.filter(({ id }) => id !== "DBUG");
    for (const name of ["CODE", "PRIM", "DLLS", "DLPT", "DATA", "SYMB", "CRCS", "DBUG"]) {
      const junk = { id: "raw", name, data: Buffer.from("junk!") };
      for (const all of [
        [junk, ...sections],
        [...sections, junk],
      ]) {
        const bytes = encode({ ...file, sections: all });
        const { stdout } = spawnSync("ocamlrun", [scratch.write("junk", bytes)]);
        const isRead = expectExactOrRefused({ decode, encode }, bytes) !== undefined;
        expect(isRead, name).toBe(String(stdout) === "7");
      }
    }
  });

  it("runs an executable whose string was edited as JSON", () => {
    scratch.write("hello.ml", 'let () = print_endline "Hello, camel"');
    run("ocamlc", ["-g", "hello.ml", "-o", "hello"], { cwd: scratch.folder });
    const file = expectRoundTrip(scratch.path("hello"));
    expect(findSection(file, "DBUG").modules.length).toBeGreaterThan(1);
    expect(disassemble(file)).toMatch(
      /GETGLOBAL "Hello, camel"\n.*PUSHGETGLOBALFIELD Stdlib, \d+\n/,
    );

    const input = vm(["inspect", "--json", scratch.path("hello")]).stdout.replace(
      "Hello, camel",
      "Good morning, dromedary",
    );
    expect(vm(["pack", "-", "-o", scratch.path("edited")], { input }).stderr).toBe("");
    expect(run("ocamlrun", [scratch.path("edited")])).toBe("Good morning, dromedary\n");
  });
});

describeWith(["VM_CORPUS"], "the files of OCaml 3.10", () => {
  it.each(["cmi", "cmo"])("round-trip as .%s", (extension) => {
    const file = expectRoundTrip(corpusPath("caml", `3.10dev-pp_xml.${extension}`));
    expect([moduleNames(file), releaseOf(file)]).toEqual([["Pp_xml"], "3.08 to 3.10"]);
  });
});
