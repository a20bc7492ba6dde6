import { memoryHost } from "@vm/machine";
import { expect, it } from "vitest";
import { thrownBy, utf8 } from "#testing/bytes";
import { assemble, createMachine, decode } from "../src/index.js";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("");

function outputOf(program, seed) {
  const host = memoryHost();
  expect(createMachine(program, host, { seed }).run().status).toBe("halted");
  return host.text();
}

it.each([
  [1, "2000199755166644444811242122141442222211211121"],
  [2, "6617005522109941444411826114212124121424222121"],
  [77, "1666799105581244100224422244122221444111112121"],
])("gives seed %i the interleaving that it has always had", (seed, output) => {
  const source = `
    a [ 9 0 do 1 . 2 7 send loop ]  b [ 9 0 do 2 . loop ]  c [ 3 0 do 3 recv# + + . loop ]
    d [ 9 0 do 4 . loop ]  e [ 5 . 5 . ]  f [ 6 . 6 . 6 . ]  g [ 7 . 7 1 send ]
    h [ recv 8 . . ]  i [ 9 . 9 . ]  j [ 0 . 0 . 0 . ]`;
  expect(outputOf(assemble(source), seed)).toBe(output);
});

it("runs 100,000 threads with a seed", () => {
  const code = [{ op: "push", operand: 1n }, { op: "drop" }];
  const threads = Array.from({ length: 100_000 }, () => ({ name: "t", code }));
  const machine = createMachine({ threads }, {}, { seed: 1 });
  expect([machine.run().status, machine.steps]).toEqual(["halted", 200_000]);
});

it("reads a long run of spaces", () => {
  expect(decode(utf8(" ".repeat(1e6))).threads).toEqual([]);
});

it("translates a long word once, however often it is inlined", () => {
  const doubled = times(14, (at) => `: w${at + 1} w${at} w${at} ;`);
  const { model } = assemble(`: w0 ~${"a".repeat(50_000)} ; ${doubled} main [ w14 ]`);
  expect(model.threads[0].code).toHaveLength(2 ** 14);
});

it("shows only the ends of a long recursion", () => {
  const chain = times(100, (at) => `: w${at} w${(at + 1) % 100} ;`);
  const [{ message }] = thrownBy(() => assemble(`${chain} main [ w0 ]`)).diagnostics;
  expect(message).toMatch(/: w0 → .* → w7 → … → w93 → .* → w99 → w0$/);
});

it("frees the oldest of many blocks first, and knows each as freed", () => {
  const source = `main [ 8 alloc dup ~first ~a  50000 1 do 8 alloc drop loop
    49999 0 do @a free @a 264 + ~a loop  5 @a write @a read . @first read . @first free . ]`;
  expect(outputOf(assemble(source))).toBe("511");
});
