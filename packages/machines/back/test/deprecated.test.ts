import { expect, it } from "vitest";
import { assemble, compile } from "../src/index.js";

it("still has compile, and an assembly's program", () => {
  expect(compile("m [ 1 . ]").program).toEqual(assemble("m [ 1 . ]").model);
  expect(() => compile("m [ 1 . ]", { maxWords: 1 })).toThrow("past 1 words");
});
