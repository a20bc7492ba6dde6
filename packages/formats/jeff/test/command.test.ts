import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { decode } from "../src/index.js";
import { contentOf, repetitive } from "./files.js";
import { writeForeign } from "./foreign.js";

const scratch = scratchFolder();
const pack = (model) => vm(["pack", scratch.write("model.json", JSON.stringify(model))]).bytes;

it("carries another writer's choices through inspect and pack, and through an edit", () => {
  const bytes = writeForeign(repetitive, [5, 6, 9, 11, 3, 6, 9]);
  const { stdout } = vm(["inspect", scratch.write("foreign.jeff", bytes), "--json"]);
  const keys = "classUses fieldUses methodUses attributeTypeUses classAttributes emptyFieldTable";
  for (const key of keys.split(" ")) expect(stdout).toContain(`"${key}"`);
  expect(stdout).toMatch(/"bareReferences": \[/);
  expectSameBytes(pack(JSON.parse(stdout)), bytes);

  const expected = decode(bytes);
  const stored = JSON.parse(stdout);
  for (const file of [stored.model, expected]) file.classes[0].fields[0].name = "renamed";
  expect(contentOf(decode(pack(stored)))).toEqual(contentOf(expected));
});
