import type { Page } from "playwright-core";
import * as bench from "#testing/bench";
import { megabytes, openFile, withPage } from "./page.js";

const ROUNDS = 6;
const ROUND_TIME = 5000;

/** Programs that print for ever. Bril's first counts in silence, which misleads a run about its speed. */
const LOOPS: Record<string, [file: string, source: string]> = {
  back: ["a.back", "m [ 999999999999 0 do 7 . 10 emit loop ]"],
  brb: [
    "a.bril",
    `@main { n: int = const 0; one: int = const 1; end: int = const 500000000;
     .quiet: n: int = add n one; more: bool = lt n end; br more .quiet .loud;
     .loud: n: int = add n one; print n; jmp .loud; }`,
  ],
  "cpu-v5": [
    "a.cpus",
    ".org 0x100\nSETI 0\nMOV_RI R1, 97\ntop: STORE8_ABS [0xFE00], R1\nJMP_ABS top",
  ],
  isa16: ["a.asm", "top: jmp top\nhlt"],
  "p-machine": ["a.pcd", "L1 ldc i 7\n csp wri\n csp wln\n ujp L1\n mst 0\n cup 0 L1\n stp"],
};

/** The milliseconds from a press of Pause until the page has been painted with the result. */
function timePause(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const frame = (): Promise<number> => new Promise(requestAnimationFrame);
    document.querySelector<HTMLElement>("button.primary")?.click();
    while (!document.querySelector("[role=status]")?.textContent.startsWith("Paused"))
      await frame();
    await frame();
    return Date.now();
  });
}

export async function measurePause(): Promise<void> {
  const rows: string[][] = [];
  for (const [system, [file, source]] of Object.entries(LOOPS)) {
    await withPage(`#/run/${system}`, async (page, memory) => {
      await page.getByText("Ready").waitFor();
      await openFile(page, file, source);
      await page.getByRole("button", { name: file }).waitFor();
      await page.getByText("Ready").waitFor();
      const [times, sizes]: number[][] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        await page.keyboard.press("F8");
        await page.waitForTimeout(ROUND_TIME);
        await page.getByText("Running").waitFor();
        sizes.push((await memory()).now);
        const asked = Date.now();
        times.push((await timePause(page)) - asked);
      }
      const slowest = bench.milliseconds(Math.max(...times));
      rows.push([system, slowest, megabytes(sizes[1]), megabytes(sizes[ROUNDS - 1])]);
    });
  }
  const after = (rounds: number): string => `memory after ${(rounds * ROUND_TIME) / 1000} s`;
  const head = ["machine", "slowest Pause", after(2), after(ROUNDS)];
  bench.printTable("Pausing the playground", [head, ...rows]);
}
