import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const DATA = "packages/formats/caml-marshal/examples/scene.marshal";
const TYPES = "packages/formats/caml-marshal/examples/scene.ml";
const SEVEN = hex("8495a6be 00000001 00000000 00000000 00000000 47");

it("prints OCaml data as the guide shows it", () => {
  const { stdout } = vm(["inspect", DATA, "--type", "scene", "--types", TYPES]);
  expect(stdout).toMatch(/^\{title = "Morning";\n/);
  expect(readFileSync("docs/ocaml-data.md", "utf8")).toContain(`\`\`\`\n${stdout}\`\`\``);
});

it("prints a line of JSON for each value, with types from several files", () => {
  const data = scratch.write("two.bin", Buffer.concat([SEVEN, readFileSync(DATA)]));
  const types = ["--types", TYPES, "--types", scratch.write("save.ml", "type t = Scene.scene")];
  const { stdout } = vm(["inspect", data, "--type", "int", "--type", "Save.t", ...types, "--json"]);
  expect(
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    7,
    { items: [{ label: "sun" }, { label: null }], layers: { sky: 0 }, visits: { north: 12 } },
  ]);
});

it("prints the values before one of another type, and fails", () => {
  const data = scratch.write("mixed.bin", Buffer.concat([SEVEN, readFileSync(DATA)]));
  expect(vm(["inspect", data, "--type", "int"])).toMatchObject({
    status: 1,
    stdout: "7\n",
    stderr: `${data}: offset 0x29: expected int, found a block with the tag 0 and 4 fields\n`,
  });
});

it("says where a declaration is wrong, and which files take a type", () => {
  const types = scratch.write("bad.ml", "\ntype t = itn list");
  expect(vm(["inspect", DATA, "--type", "t", "--types", types])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      `${types}:2:10: error: unknown type "itn"; did you mean "int"?`,
    ),
  });
  const other = "packages/formats/jeff/examples/primes.jeff";
  expect(vm(["inspect", other, "--type", "int"]).status).toBe(2);
});
