import { expect, it } from "vitest";
import { assemble } from "../src/index.js";

it("reads 20,000 labels and their uses, and finds that they do not fit", () => {
  const lines = Array.from({ length: 20_000 }, (_, at) => `l${at}: jmp l${at}\n`);
  expect(() => assemble(`${lines.join("")}hlt`)).toThrow(/does not fit/);
});
