import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { loadTarget, TARGET_NAMES } from "#testing/fuzz-targets";
import { diceOf, mutate } from "#testing/mutate";

const folder = new URL("findings/", import.meta.url);

async function checkAll({ check }, inputs) {
  for (const bytes of inputs) await check(bytes);
}

it.each(readdirSync(folder))("%s, which the fuzzer found, breaks no promise", async (name) => {
  const bytes = new Uint8Array(readFileSync(new URL(name, folder)));
  await expect(checkAll(await loadTarget(name), [bytes])).resolves.toBeUndefined();
});

it.each(TARGET_NAMES)("%s takes its seeds and a few changes of them", async (name) => {
  const target = await loadTarget(name);
  const dice = diceOf(1);
  const changed = Array.from({ length: /\.(pack|convert|restore)$/.test(name) ? 3 : 20 }, () =>
    mutate(target, dice),
  );
  expect(target.seeds).not.toHaveLength(0);
  await expect(checkAll(target, [...target.seeds, ...changed])).resolves.toBeUndefined();
});
