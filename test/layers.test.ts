import { ESLint } from "eslint";
import ts from "typescript-eslint";
import { expect, it } from "vitest";
import { root } from "../scripts/workspace.js";

const eslint = new ESLint({ cwd: root, overrideConfig: [ts.configs.disableTypeChecked] });

async function breaksLayers(filePath, code) {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  expect(fatalErrorCount).toBe(0);
  return messages.some(({ ruleId }) => ruleId.startsWith("no-restricted"));
}

it.each([
  ["core/binary/src/a.ts", 'import "@vm/machine";', true],
  ["core/machine/src/a.ts", 'export * from "@vm/brb";', true],
  ["machines/brb/src/a.ts", 'void import("@vm/erlang-term");', true],
  ["machines/brb/src/a.ts", 'import "../../../core/binary/src/index.js";', true],
  ["machines/brb/src/a.ts", 'import "node:fs";', true],
  ["machines/brb/src/a.ts", 'import "./node.js";', true],
  ["machines/brb/src/a.ts", "Buffer.alloc(1);", true],
  ["tools/cli/src/a.ts", 'import "@vm/brb";', true],
  ["machines/brb/src/node.ts", 'import "node:fs";', false],
  ["formats/beam-reader/src/a.ts", 'import "@vm/erlang-term";', false],
  ["tools/catalog/src/a.ts", 'import "@vm/brb";', false],
])("in %s, %s is refused: %s", async (path, code, isRefused) => {
  expect(await breaksLayers(`packages/${path}`, code)).toBe(isRefused);
});
