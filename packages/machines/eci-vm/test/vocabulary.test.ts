import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

const NUMBERS = Object.fromEntries(
  ["imm", "i1", "i2", "i3", "i4", "s", "o", "n", "value"].map((name) => [name, "4"]),
);

describeVocabulary(library, {
  wrap: (line) => `top: ${line}\n`,
  samples: { ...NUMBERS, rd: "r3", label: "top", call: "SYS_EXIT", name: "size", address: "64" },
  programs: ["MOVI EPERM, r1"],
  accepted: ["r0", "R31", "fp", "sp"],
  examples: ["eci-vm", /\.ecis$/],
});

it.each([
  ["ADDMULI2", "ADDMULI2 r1, i1, i2, rd", "Sets rd to (r1 + i1) * i2."],
  ["SRLI", "SRLI r1, n, rd", "Sets rd to r1 >> n, unsigned. n is an integer from 0 to 31."],
  ["LDSH", "LDSH r1, r2, rd", "Sets rd to the signed 16 bits at the address (r2 << 1) + r1."],
  ["STBI", "STBI rd, r1, imm", "Stores the low byte of rd at the address r1 + imm."],
  ["JLEU", "JLEU r1, r2, label", "Jumps if r1 <= r2, unsigned."],
  ["GT", "GT r1, r2, rd", "Sets rd to 1 if r1 > r2, and else to 0."],
])("puts the effect of %s into words", (name, usage, meaning) => {
  expect(lookAt(library, `‸${name}`).help).toMatchObject({ usage: [usage], meaning });
});

it("offers SYSCALL the system calls", () => {
  expect(lookAt(library, "SYSCALL ‸").offered.every((name) => name.startsWith("SYS_"))).toBe(true);
});
