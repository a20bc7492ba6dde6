import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describeWith, describeWithPeer } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { decode } from "../src/index.js";

export const source = (name) => readFileSync(new URL(`sources/${name}`, import.meta.url), "utf8");
export const compiled = (name) => readFileSync(new URL(`compiled/${name}`, import.meta.url));

/** Runs a suite with each OCaml's tools, in a folder of its own. */
export function describeCompiler(name, body) {
  const five = process.env.VM_OCAML5;
  const ofFive = { PATH: `${five}/bin:${process.env.PATH}`, OCAMLLIB: `${five}/lib/ocaml` };
  describeWith(["ocamlc", "ocamlobjinfo", "ocamlrun"], name, () => suite(false, process.env));
  describeWithPeer("VM_OCAML5", `${name} of OCaml 5`, () =>
    suite(true, { ...process.env, ...ofFive }),
  );

  function suite(isFive, env) {
    const scratch = scratchFolder();
    const run = (program, ...args) =>
      execFileSync(program, args, {
        env,
        cwd: scratch.folder,
        encoding: "utf8",
        stdio: "pipe",
        maxBuffer: 2 ** 28,
      });
    const library = run("ocamlc", "-where").trim();
    body({
      isFive,
      scratch,
      run,
      library,
      read: (file) => decode(readFileSync(scratch.path(file))),
      /** The paths of the installed files whose names match. */
      installed: (pattern) =>
        readdirSync(library, { recursive: true })
          .filter((file) => pattern.test(file))
          .map((file) => join(library, file)),
    });
  }
}

/** What `ocamlobjinfo` prints of a `.cmo`, `.cma` or `.cmi` file, made from what `objectInfo` says. */
export function asObjinfo(kind, name, info) {
  const list = (title, names) => `${title}:\n${names.map((each) => `\t${each}\n`).join("")}`;
  const imports = (unit) => list("Interfaces imported", unit.imports.map(importLine));
  const answer = (isSo) => (isSo ? "YES" : "no");
  if (kind === "interface") return `Unit name: ${name}\n${imports(info)}`;
  const units = info.units.map((unit) =>
    [
      `Unit name: ${unit.name}\n`,
      imports(unit),
      list("Required globals", unit.requiredGlobals),
      `Uses unsafe features: ${answer(unit.primitives.length > 0)}\n`,
      unit.primitives.length > 0 ? list("Primitives declared in this module", unit.primitives) : "",
      `Force link: ${answer(unit.isAlwaysLinked)}\n`,
    ].join(""),
  );
  if (kind === "object") return units[0];
  return [
    `Force custom: ${answer(info.isCustom)}`,
    ["Extra C object files:", ...info.cObjects].join(" "),
    ["Extra C options:", ...info.cOptions].join(" "),
    ["Extra dynamically-loaded libraries:", ...info.dlls].join(" "),
    units.join(""),
  ].join("\n");
}

export function importLine({ name, digest = "-".repeat(32) }) {
  return `${digest}\t${name}`;
}
