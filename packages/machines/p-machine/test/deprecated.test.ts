import { expect, it } from "vitest";
import { assemble, createMachine } from "../src/index.js";

it("still has an assembly's executable, and runs one with a source map", () => {
  const { executable, model, sourceMap } = assemble("\nadi\nstp");
  expect(executable).toBe(model);
  expect(createMachine({ executable, sourceMap }).run().fault.line).toBe(2);
});
