import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

it("lets strict TypeScript take ordinary uses without a cast", () => {
  const { config } = ts.readConfigFile(pathOf("../../../../tsconfig.base.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, pathOf("../../../.."));
  const program = ts.createProgram([pathOf("usage.ts")], { ...options, types: [] });
  const errors = program.getSemanticDiagnostics(program.getSourceFile(pathOf("usage.ts")));
  expect(errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, "\n"))).toEqual(
    [],
  );
});
