import { readdirSync, readFileSync } from "node:fs";
import { seededRandom } from "@vm/binary";
import { expect, it } from "vitest";
import { loadTarget, TARGET_NAMES } from "#testing/fuzz-targets";
import { mutate } from "#testing/mutate";

const folder = new URL("findings/", import.meta.url);

it.each(readdirSync(folder))("%s, which the fuzzer found, breaks no promise", async (name) => {
  const { check } = await loadTarget(name);
  expect(() => check(new Uint8Array(readFileSync(new URL(name, folder))))).not.toThrow();
});

it.each(TARGET_NAMES)("%s takes its seeds and a few changes of them", async (name) => {
  const { seeds, check } = await loadTarget(name);
  const random = seededRandom(1);
  const inputs = [
    ...seeds,
    ...Array.from({ length: 20 }, () => mutate(seeds, name.endsWith(".asm"), random)),
  ];
  expect(() => inputs.forEach((bytes) => check(bytes))).not.toThrow();
});
