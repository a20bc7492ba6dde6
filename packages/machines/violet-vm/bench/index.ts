import { assemble, createMachine, memoryHost } from "@vm/violet-vm";
import {
  milliseconds,
  printTable,
  race,
  ratio,
  reportTarget,
  time,
  type Measurement,
} from "#testing/bench";

const HOUR = 3_600_000;
const ROUNDS = 5;

const PROGRAMS: Record<string, string> = {
  "waits 255 steps at a time": "@top wait 255\n bra @top",
  "wakes at every step": "@top wait 1\n bra @top",
  "changes all five LEDs at every step": `@top inc r0
 ld r4,4
@next led r4,r5
 dec r4
 bge @next
 wait 1
 bra @top`,
};

const speedOf = (time: Measurement): Measurement => time.map((each) => HOUR / each);
const speeds: Measurement[] = [];
const rows = Object.entries(PROGRAMS).map(([name, source]) => {
  const { bytes } = assemble(`${source}\n end`);
  const [silent, written] = race(ROUNDS, [
    () => time(() => createMachine(bytes, {}, { timeLimit: HOUR }).run()),
    () => time(() => createMachine(bytes, memoryHost(), { timeLimit: HOUR }).run()),
  ]);
  speeds.push(speedOf(silent), speedOf(written));
  return [name, milliseconds(silent), ratio(speedOf(silent)), ratio(speedOf(written))];
});
printTable("Violet", [["a program that", "takes", "speed", "writing its timeline"], ...rows]);
reportTarget({ what: "Violet, waiting", peer: "Real time", ratios: speeds, asFast: 1000 });

const busy = assemble("@top inc r1\n add r2,r1\n bra @top\n end").bytes;
const [second] = race(ROUNDS, [
  () => time(() => createMachine(busy, {}, { timeLimit: 1000 }).run()),
]);
printTable("Violet, never waiting", [
  ["a virtual second takes", "speed"],
  [milliseconds(second), ratio(second.map((each) => 1000 / each))],
]);
