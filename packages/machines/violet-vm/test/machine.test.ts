import { readFileSync } from "node:fs";
import { Timeline } from "@vm/machine";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectSameBytes, hex, thrownBy } from "#testing/bytes";
import { assemble, createMachine, durationOf, memoryHost } from "../src/index.js";
import { build, files, frameOf, frames, REST, sourceOf, start } from "./programs.js";

const TIME_IS_UP = { status: "waiting", reason: "time" };
const NEEDS_INPUT = { status: "waiting", reason: "input" };
const press = (time) => ({ time, type: "button", isPressed: true });
const times = (events) => events.map(({ time }) => time);

function after(text, time = 50, options = {}) {
  const started = start(text, options);
  expect(started.machine.runUntil(time)).toEqual(TIME_IS_UP);
  return { ...started, r: started.machine.cpu.r };
}

describe("instructions", () => {
  it.each([
    ["ld r1,200|ldt r0,r1,@$ff4a", { r0: 200 }],
    ["ld r3,0|ld r4,2|ldtw r0,@t|bra @rest|@t fcb 7,8,9", { r0: 9, cmp1: 9 }],
    ["ld r1,-1|bsrt r1,@t|bra @rest|fdb @f|@t fdb @rest|@f ld r0,5|rts", { r0: 5, r15: 0 }],
    ["ld r1,1|brat r1,@t|@t fdb @rest,@f|@f ld r0,6", { r0: 6 }],
    ["rnd r0|rnd r1|rnd r2", { r0: 0x00, r1: 0xfb, r2: 0x85 }],
    ["ld r0,9|ld r1,9|ld r2,9|ack r0|motorrst r1|echo r2|transition", { r0: 0, r1: 1, r2: 9 }],
    ["wait 0|msec r0,r1", { r0: 0, r1: 0 }],
    ["wait 41|msec r0,r1|sec r2,r3", { r0: 8, r1: 2, r2: 0, r3: 2 }],
    ["wait 255|lastping r0,r1", { r0: 0, r1: 2 }],
    ["ld r1,65|src r0,r1", { r0: 44 }],
  ])("%s", (text, registers) => {
    const { machine } = after(text, 13_000, { sources: Uint8Array.of(33, 44) });
    expect(machine.registers()).toMatchObject(registers);
  });

  it("ends a step after a million instructions", () => {
    expect(after("@spin bra @spin", 150).machine.steps).toBe(3_000_000);
  });

  it("stops at its time for good", () => {
    const { machine } = start("@top wait 1|bra @top", { timeLimit: 1020 });
    expect([machine.run(), machine.runUntil(5000)]).toEqual([TIME_IS_UP, TIME_IS_UP]);
    expect([machine.time, machine.steps]).toEqual([1020, 41]);
  });
});

describe("interrupts", () => {
  const idle = "@idle wait 1|bra @idle";
  const on = (number, rest) => `ld r0,${number}|input r0,@h|${rest}|@h send r0,r0|rti`;

  it("pushes the address, both comparisons, then the carry with the number", () => {
    const { machine } = after("ld r0,19|input r0,@rest|ld r1,7|setcc|cmp r0,r1|int r0");
    expect(machine.cpu.stack.slice(251)).toEqual(Uint8Array.of(7, 7, 19, 30, 0));
  });

  it("jumps to 0 for a software interrupt that has no handler", () => {
    const { machine } = start("int r0");
    machine.step();
    expect([machine.pc, machine.cpu.r[15]]).toEqual([0, 251]);
  });

  it.each([
    [0, [150]],
    [1, [400]],
    [2, [200]],
    [15, [950, 1950]],
  ])("raises number %i at %j", (number, expected) => {
    const gestures = [
      press(120),
      { time: 120, type: "switch", position: 2 },
      { time: 400, type: "button", isPressed: false },
    ];
    expect(times(after(on(number, idle), 2000, { script: gestures }).of("send"))).toEqual(expected);
  });

  it("lets a wait run out first, and ignores an interrupt that was reset", () => {
    const gestures = [press(100)];
    expect(times(after(on(0, `wait 10|${idle}`), 900, { script: gestures }).of("send"))).toEqual([
      500,
    ]);
    expect(after(on(0, `inputrst r0|${idle}`), 900, { script: gestures }).of("send")).toEqual([]);
  });

  it("reads the button and the switch", () => {
    const { machine } = after("wait 2|pushbutton r0|but3 r1");
    machine.apply({ type: "button", isPressed: true });
    machine.apply({ type: "switch", position: 2 });
    machine.runUntil(200);
    expect(machine.registers()).toMatchObject({ r0: 1, r1: 2 });
  });

  it("hands an unknown opcode to handler 14 in the next step, with no reset", () => {
    const { of } = after(on(14, "fcb $c8|bra @rest"), 500);
    expect([of("send"), of("reset")]).toEqual([[{ time: 50, type: "send", value: 0xc8c8 }], []]);
  });

  it("resets at an unknown opcode that has no handler", () => {
    const { machine, of } = after("inc r1|str r1,4|fcb $ff");
    expect(of("reset")).toEqual([{ time: 0, type: "reset", pc: 21, opcode: 0xff }]);
    expect([machine.pc, machine.cpu.r[1], machine.readMemory(4, 1)[0]]).toEqual([17, 0, 0]);
  });

  it("stops at a breakpoint in a handler, forwards and backwards", () => {
    const { bytes, sourceMap } = assemble(sourceOf(on(15, idle)));
    const timeline = new Timeline((host) => createMachine(bytes, host, { sourceMap }));
    const { machine } = timeline;
    const pc = machine.labels().get("@h");
    machine.breakpoints.add(pc);
    expect([timeline.forward(), machine.time]).toEqual([{ status: "breakpoint", pc }, 950]);
    timeline.forward();
    timeline.backToBreakpoint();
    expect([machine.pc, machine.time]).toEqual([pc, 950]);
    expect(machine.locate(19)).toEqual({ text: "input r0,@h", line: 2, next: 23 });
  });
});

describe("devices", () => {
  it("fades an LED from wherever it is, in the firmware's arithmetic", () => {
    const { machine } = start(
      "ld r0,255|ld r1,70|ld r5,7|led r4,r5|wait 20|clr r0|ld r5,2|led r4,r5",
    );
    const at = (time) => (machine.runUntil(time), machine.state().leds[0]);
    expect([50, 200, 1000, 1050, 9000].map(at)).toEqual([
      [36, 10, 0],
      [145, 40, 0],
      [254, 70, 0],
      [127, 70, 0],
      [0, 70, 0],
    ]);
  });

  it("reports neither a repeated colour nor an LED that is not there", () => {
    const { of } = after("ld r0,9|ld r6,5|@top led r4,r4|led r6,r4|wait 1|bra @top", 500);
    expect(of("led")).toEqual([{ time: 0, type: "led", led: 0, colour: [9, 0, 0], fade: 0 }]);
  });

  it("counts 17 holes in a turn, either way", () => {
    const text = "ld r1,1|ld r2,2|motor r0,r1|motor r1,r2|wait 172|motorget r3,r0|motorget r4,r1";
    const { machine, r } = after(`${text}|motor r0,r0|wait 20|motor r1,r0`, 20_000);
    expect([r[3], r[4]]).toEqual([17, 17]);
    expect(machine.state().ears.map(({ position }) => position)).toEqual([0, 14]);
    machine.apply({ type: "turn", ear: 0, holes: 20 });
    expect(machine.state().ears[0]).toMatchObject({ position: 3, counter: 37 });
  });

  it("plays one sound at a time, for its length", () => {
    const readFile = () => new Uint8Array(16 + 800);
    const text = `/a file a|wavplay r0|midistop|wait 1|music r1|wait 1|music r2|wavplay r0|wavplay r1`;
    const host = memoryHost();
    const machine = createMachine(build(`${text}|${REST}`, { readFile }), host);
    machine.runUntil(500);
    expect(machine.registers()).toMatchObject({ r1: 2, r2: 0 });
    expect(host.text().trim().split(/\n */).slice(1)).toEqual([
      "0.000  sound 0     plays as adpcm for 100 ms",
      "0.100  sound 0     ends",
      "0.100  sound 0     plays as adpcm for 100 ms",
      "0.100  sound 0     is stopped",
      "0.100  sound 2     is not in the frame",
    ]);
  });

  it("times a MIDI file by the tempo of all its tracks, and ADPCM by its rate", () => {
    const tempo = "4d54726b 0000000b 60 ff5103 03d090 00 ff2f00";
    const notes = "4d54726b 0000000f 00 c005 00 904040 8140 4000 00 ff2f00";
    expect(durationOf(hex(`4d546864 00000006 0001 0002 0060 ${tempo} ${notes}`), "midi")).toBe(750);
    expect(durationOf(hex("4d54"), "midi")).toBe(0);
    const sound = (rate) => new Uint8Array(1616).fill(rate);
    expect([0x1f, 0x7d, 0].map((rate) => durationOf(sound(rate), "adpcm"))).toEqual([
      400, 100, 200,
    ]);
  });
});

describe("the network", () => {
  const next = (transition) => frameOf(`src r9,r0|${REST}`, { id: 2, transition });
  const sources = (id, ...values) => ({ type: "sources", id, values: Uint8Array.from(values) });

  it.each([
    ["at once for a transition byte", "nop", [next(5)], [0, 10_000]],
    ["never without one", "nop", [next(0)], [0]],
    ["at `transition`", "wait 250|transition", [next(0)], [0, 12_500]],
    ["when told to leave", "nop", [next(0), { type: "leave", id: 1 }], [0, 10_000]],
    ["never when another frame is to leave", "nop", [next(0), { type: "leave", id: 3 }], [0]],
    [
      "never after an unknown operation",
      "nop",
      [next(1), { type: "other", code: 9, data: hex("") }],
      [0],
    ],
  ])("changes frames %s", (_, text, operations, expected) => {
    expect(times(after(text, 30_000, { replies: [{ operations }] }).of("frame"))).toEqual(expected);
  });

  it("gives each frame its own sources, and a new frame fresh registers", () => {
    const { machine } = after("ld r7,7|wait 2|download r8");
    const wrapped = sources(1, ...new Array(64).fill(1), 2);
    machine.receive({ operations: [next(0), sources(2, 22), wrapped, sources(3, 33)] });
    machine.runUntil(200);
    expect([machine.state().sources.slice(0, 2), machine.cpu.r[8]]).toEqual([[2, 1], 1]);
    machine.receive({ operations: [{ type: "leave", id: 1 }] });
    machine.runUntil(300);
    expect(machine.registers()).toMatchObject({ r7: 0, r9: 22 });
    expect(machine.state()).toMatchObject({ frame: 2, waitingFrame: 1 });
  });

  it("keeps a value in the send buffer until a server answers", () => {
    const text =
      "sendready r0|trame 128,0,0,9|ld r4,2|send r4,r0|sendready r1|@top wait 1|sendready r2|bra @top";
    const { machine } = start(text, { replies: "external" });
    expect([machine.run(), machine.time]).toEqual([NEEDS_INPUT, 50]);
    machine.dropPoll();
    expect([machine.run(), machine.time]).toEqual([NEEDS_INPUT, 10_050]);
    expect(machine.poll).toMatchObject({ sent: 0x0201, subject: 0x80000009 });
    expect(machine.registers()).toMatchObject({ r0: 1, r1: 2, r2: 0 });
    machine.receive(hex("7f 03000001 03 ff"));
    expect([machine.run(), machine.time, machine.cpu.r[2]]).toEqual([NEEDS_INPUT, 40_050, 1]);
    expect(machine.poll.sent).toBeUndefined();
  });

  it("waits for input when it has no frame and none will come", () => {
    expect(createMachine(hex("7fff")).run()).toEqual(NEEDS_INPUT);
  });
});

it.each([
  [{ timeLimit: -1 }, "timeLimit must be an integer"],
  [{ serial: "rabbit" }, "serial must be 12 hexadecimal digits"],
  [{ sources: new Uint8Array(65) }, "the number of sources must be an integer from 0 to 64"],
  [{ script: [{ time: 0, type: "turn", ear: 2, holes: 1 }] }, "the ear must be"],
])("refuses the options %#", (options, message) => {
  expect(() => createMachine(undefined, {}, options)).toThrow(message);
});

describe("snapshots", () => {
  it("continue any code the same, however the run is sliced", () => {
    const replies = fc.array(files, { maxLength: 2 });
    fc.assert(
      fc.property(frames, replies, fc.nat(400), (frame, replies, count) => {
        const options = { replies, timeLimit: 40_000, script: [press(300)] };
        const hosts = [memoryHost(), memoryHost()];
        const create = (host) => createMachine({ operations: [frame] }, host, options);
        const [whole, first] = hosts.map(create);
        const stop = whole.run(2000);
        expect(["budget", "waiting"]).toContain(stop.status);

        first.run(count);
        const host = memoryHost();
        const second = create(host);
        const { length } = host.text();
        second.restore(first.snapshot());
        expect(second.run(2000 - first.steps)).toEqual(stop);
        expectSameBytes(second.snapshot(), whole.snapshot());
        expect(hosts[1].text() + host.text().slice(length)).toBe(hosts[0].text());
      }),
    );
  });

  const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
  const greeter = (host) => createMachine(assemble(stored("greet.vasm")).bytes, host);

  it("of version 1 are restored", () => {
    const host = memoryHost();
    const machine = greeter(host);
    machine.restore(stored("greet.1.snapshot"));
    expect(machine.state()).toMatchObject({ time: 1500, ears: [{ position: 2 }, {}], volume: 254 });
    machine.runUntil(2550);
    expect(host.text()).toContain("2.500  ear 0       stopped at 4");
  });

  it("are refused when damaged or of another program", () => {
    const good = stored("greet.1.snapshot");
    expect(() => start("nop").machine.restore(good)).toThrow("another program");
    fc.assert(
      fc.property(damaged(fc.constant(good)), (bytes) => {
        fc.pre(!good.equals(bytes));
        expect(thrownBy(() => greeter().restore(bytes)).name).toBe("DecodeError");
      }),
    );
  });
});
