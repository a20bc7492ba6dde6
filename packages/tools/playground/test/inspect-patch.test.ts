import fc from "fast-check";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { applyPatch, diff } from "../src/worker/inspect/patch.js";

const file = fc.uint8Array({ max: 3, maxLength: 80, size: "max" });

it("turns any file into any other, and back", () => {
  fc.assert(
    fc.property(file, file, (before, after) => {
      const patch = JSON.parse(JSON.stringify(diff(before, after)));
      expectSameBytes(applyPatch(before, patch, false), after);
      expectSameBytes(applyPatch(after, patch, true), before);
    }),
  );
});

it("keeps only what an edit has changed, although the rest has moved", () => {
  const before = Uint8Array.from({ length: 10_000 }, (_, at) => (at * at) % 251);
  const after = Uint8Array.of(255, ...before.subarray(1, 5000), 254, 253, ...before.subarray(5000));
  const patch = diff(before, after);
  expect(patch).toEqual([
    [0, "AA==", "/w=="],
    [5000, "", "/v0="],
  ]);
  expect(() => applyPatch(before, patch, true)).toThrow(/not the one/);
});
