import { expect, it } from "vitest";
import { assemble } from "../src/index.js";

it("still has an assembly's executable, with the source's names", () => {
  const { executable, named } = assemble(".data slong total .clump main stop total");
  expect(executable).toBe(named);
  expect(executable.dataspace).toEqual([{ name: "total", type: "slong" }]);
});
