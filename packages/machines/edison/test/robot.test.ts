import { expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { assemble, createMachine, operate, parseScript, sceneOf } from "../src/index.js";
import { example, run } from "./programs.js";

const until = (register, mask) =>
  `:w${register}; movb %${register} %acc; andb $${mask}; brz :w${register}`;
const script = (text) => ({ script: parseScript(text.replaceAll(";", "\n")) });

it("shows only changes of the LEDs", () => {
  expect(run("movb $1 %11; movb $1 %11; movb $1 %01; bitclr 0 %11").timeline).toEqual([
    "0 right LED on",
    "0 line tracker LED on",
    "0 right LED off",
    "0 program ends",
  ]);
});

it("senses light and the line, whose bit a program cannot clear", () => {
  const main = `${until("00", 2)}; movb $0 %00; movb %00 @x; movw %b2 @a; movw %12 @b; movw %02 @c`;
  const inputs = script("0 light left 1023; 0 light right 5; 0 light tracker 77; 40 line on");
  const { words, bytes, time } = run(main, inputs);
  expect([words, bytes[0], Math.floor(time)]).toEqual([[1023, 5, 77], 1, 40]);
});

it("drives a distance, counts it down and brakes", () => {
  const half = "movw $20 %e2; bitset 1 %e1; movw %82 @a";
  const { timeline, words, motors } = run(`movw $80 %82; movb $0x60 %81; ${half}; ${until(80, 2)}`);
  expect(timeline.slice(0, 2)).toEqual([
    "0 left motor backward, speed 10, for 10 cm",
    "400 left motor stops",
  ]);
  expect([words[0], motors.left]).toEqual([40, { motion: "brake", speed: 0, travelled: -10 }]);
});

it("runs on past the distance on request", () => {
  const { motors } = run(`movw $8 %32; movb $0xb4 %31; ${until(30, 2)}; :l; bra :l`, {
    timeLimit: 1000,
  });
  expect(motors.right).toEqual({ motion: "forward", speed: 4, travelled: 10 });
});

it("stops when the distance is reset, and feels strain", () => {
  const main = `movw $800 %32; movb $0xa1 %31; ${until(30, 1)}; movw $0 %32; movb %30 @x`;
  const { timeline, bytes } = run(main, script("1s strain right"));
  expect([timeline[2], bytes[0]]).toEqual(["1000 right motor stops", 3]);
});

it("plays a coded tune", () => {
  expect(run(`datb @x * 0x2c 0x90 0; bitset 0 %61; ${until(60, 1)}`).timeline.slice(0, 3)).toEqual([
    "0 tune note A7, 3520 Hz for 100 ms",
    "100 tune rest for 50 ms",
    "150 tune ends",
  ]);
});

it.each(["m4q4z", "m4m3z"])("ends the tune %s at its bad note", (tune) => {
  const { timeline, acc } = run(`datb @x * "${tune}"; movw $50 %68; bitset 3 %61; ${until(60, 9)}`);
  expect(timeline.slice(0, 2)).toEqual([
    "0 tune note A6, 1760 Hz for 100 ms",
    "100 tune ends at a bad note",
  ]);
  expect(acc).toBe(9);
});

it.each([
  [6, 16000],
  [2, 2765],
])("divides the tone clock of version %i", (version, divisor) => {
  const { timeline } = run(`movw $${divisor} %62; movw $7 %64; bitset 1 %61; ${until(60, 2)}`, {
    version,
  });
  expect(timeline.slice(0, 2)).toEqual(["0 tone 2000 Hz for 70 ms", "70 tone ends"]);
});

it("echoes infrared, which takes 27 ms", () => {
  const main = `${until(50, 1)}; movb %54 %71; movb $0 %54; bitset 0 %70; movb %53 @x`;
  const { timeline, bytes } = run(main, script("5 remote 6; 10 ir 'A'"));
  expect([...timeline.slice(2), bytes[0]]).toEqual(["10 IR sends 65", "37 program ends", 6]);
});

it("checks a remote code", () => {
  const check = (index) => run(`movb $${index} %52; bitset 0 %51; movb %50 %acc`).acc;
  expect([check(7), check(8)]).toEqual([4, 0]);
});

it("sees an obstacle only with the beam on, and again while it stays", () => {
  const main = `movb %50 @x; movb $2 %70; movb %50 1; movb $0 %50; ${until(50, 0x40)}`;
  const { bytes, timeline } = run(main, script("0 obstacle left"));
  expect([bytes[0], bytes[1], timeline.at(-1)]).toEqual([0, 0x60, "100 program ends"]);
});

it("reads, writes and copies through the index module", () => {
  const bytes = "datb @x * 5 6; movb $1 %c2; movb $2 %c5; movb $4 %c4; bitset 4 %c0; bitset 4 %c0";
  const window = "movb $9 %c3; bitset 5 %c0; movb $0 %c1; bitset 6 %c0; movb %c3 7";
  const words = "movw $-3 %c8; bitset 1 %c0; movb $2 %ca; bitset 0 %c0; movb %c0 %acc";
  expect(run(`${bytes}; ${window}; ${words}`)).toMatchObject({
    bytes: [5, 6, 9, 0, 5, 0, 6, 5],
    words: [-3, 0, -3],
    acc: 0,
  });
});

it("has buttons and seeded random numbers in both places", () => {
  const main = "movb %d0 0; movb %dd 1; movb %d1 2; movb %d1 3; movb $0x10 %d1; movb %dc 4";
  const draw = (seed) => run(main, { seed, ...script("0 button round") }).bytes.slice(0, 5);
  expect(draw(1).slice(0, 2)).toEqual([4, 4]);
  expect(new Set(draw(1).slice(2)).size).toBe(3);
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
});

it("counts the one-shot timer down, and the system time up from what is written", () => {
  const start = "movw $1000 %e8; movw $30 %e4; bitset 0 %e1; movw $10 %e2; bitset 1 %e1";
  const { words, bytes } = run(
    `${start}; movw %e4 @a; movb %e0 0; ${until("e0", 1)}; movw %e8 @b; movb %e0 1`,
  );
  expect([words, bytes.slice(0, 2)]).toEqual([
    [20, 1030, 0],
    [2, 1],
  ]);
});

it("lets a host step through time and apply inputs", () => {
  const machine = createMachine(assemble(example("clap.edasm")).bytes);
  expect(machine.run()).toEqual({ status: "waiting", reason: "input" });
  expect(machine.runUntil(100)).toEqual({ status: "waiting", reason: "time" });
  machine.apply({ type: "clap" });
  machine.runUntil(500);
  expect(machine.state()).toMatchObject({ time: 500, motors: { left: { distance: 5 } } });
  expect(machine.run().status).toBe("halted");
});

it("has a scene, and controls that act when they are pressed", () => {
  const inputs = [];
  const event = ({ stimulus }) => stimulus && inputs.push(Object.values(stimulus).join(" "));
  const machine = createMachine(assemble(example("clap.edasm")), { event });
  machine.runUntil(10);
  for (const control of ["clap", "triangle", "round", "obstacle", "line"]) {
    for (const value of [1, 0]) operate(machine, control, value);
  }
  expect(inputs.join(", ")).toBe(
    "clap, button triangle, button round, obstacle ahead, obstacle none, line true, line false",
  );
  expect(() => operate(machine, "horn", 1)).toThrow('unknown control "horn"');
  machine.runUntil(410);
  expect(sceneOf(machine)).toMatchObject({
    kind: "edison",
    leds: { left: true, right: false },
    motors: { left: { motion: "forward", speed: 5, travelled: 5 } },
    frequency: 0,
    time: 410,
  });
});

it("reports every error of a script", () => {
  const { diagnostics } = thrownBy(() =>
    parseScript("soon clap\n1 wave\n2 light left\n3 remote 8"),
  );
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "expected a time, such as 500 (milliseconds) or 1.5s",
    'unknown input "wave"; expected one of clap, button, line, light, obstacle, ir, remote, strain',
    "expected 2 light left|right|tracker LEVEL",
    "the code must be from 0 to 7, but is 8",
  ]);
});
