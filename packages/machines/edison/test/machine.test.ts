import { Timeline } from "@vm/machine";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectSameBytes, thrownBy } from "#testing/bytes";
import { assemble, createMachine, memoryHost, parseScript } from "../src/index.js";
import { example, listing, programImages, run, stored } from "./programs.js";

const poll = (load, branch) => `:L; ${load}; ${branch} :L`;

const SUBROUTINES = "::nap; movw $2 %e2; bitset 1 %e1; suba ::idle; ::idle; ret";

/** Pieces that wait, or that start something for which others wait. */
const pieces = fc.constantFrom(
  ...["incw @a", "movw $0 @a", "disable", "enable", "movb $1 %b1", "movb $0 %60", "movb $0 %50"],
  ...["movw $3 %e2; bitset 1 %e1", "movw $4 %e4; bitset 0 %e1", "movw $2 %e4", "bitset 2 %61"],
  ...["movw $9 %82; movb $0xa7 %81", "movw $9 %82", "movb $0xb3 %81", "movb $2 %70", "movb $1 %70"],
  ...["movb %d1 @x", "movw %e8 @a", "movw $5 %e8", "movtime $3 @x", "movb $0 %e0", "bitset 0 %e1"],
  ...["%82", "%e4", "@a"].map((source) => poll(`movw ${source} %acc`, "brnz")),
  ...["%60", "%50", "%80", "%d0"].map((source) => poll(`movb ${source} %acc`, "brz")),
  poll("cmptime @x", "brl"),
  poll("suba ::idle; movb %60 %acc", "brz"),
  "suba ::nap",
  poll("movb %e0 %acc; andb $1", "brz"),
);
const body = (maxLength) =>
  fc
    .array(pieces, { maxLength })
    .map((list) => list.map((text, at) => text.replaceAll(":L", `:l${at}`)).join(";"));
const triggers = fc.constantFrom(
  "%60 4 4",
  "%e0 1 1",
  "%50 64 64",
  "%80 2 2",
  "%e9 3 3",
  "%83 255 4",
);
const waitingImages = fc
  .tuple(
    body(8),
    fc.array(
      fc.tuple(
        triggers,
        body(3).map((text) => `${text}; stop`),
      ),
      { maxLength: 2 },
    ),
  )
  .map(
    ([main, handlers]) =>
      assemble(
        listing(`DATW a 0; DATB x 0 4; :top; ${main}; bra :top; ${SUBROUTINES}`, { handlers }),
      ).bytes,
  );
const script = parseScript(
  "33 clap\n70 obstacle ahead\n120 button round\n200 clap\n260 obstacle none",
);

function start(image, timeLimit = 400) {
  const host = memoryHost();
  return { host, machine: createMachine(image, host, { script, timeLimit }) };
}

it("gives the same run whether idle laps are skipped or stepped through", () => {
  fc.assert(
    fc.property(waitingImages, (image) => {
      const [fast, slow] = [start(image), start(image)];
      let stop;
      do stop = slow.machine.step();
      while (stop.status === "budget");
      expect(fast.machine.run()).toEqual(stop);
      expect(fast.host.text()).toBe(slow.host.text());
      expectSameBytes(fast.machine.snapshot(), slow.machine.snapshot());
    }),
  );
});

it("ends any code in a stop reason, and continues the same from a snapshot", () => {
  fc.assert(
    fc.property(fc.oneof(programImages, waitingImages), fc.nat(3000), (image, steps) => {
      const [first, second] = [start(image).machine, start(image).machine];
      if (first.run(steps).status === "budget") expect(first.steps).toBe(steps);
      second.restore(first.snapshot());
      const stop = first.run();
      expect(["halted", "fault", "waiting"]).toContain(stop.status);
      expect(second.run()).toEqual(stop);
      expectSameBytes(second.snapshot(), first.snapshot());
    }),
  );
});

it("gets through a year of waiting, and counts its steps", () => {
  const time = 365 * 24 * 3600 * 1000;
  const { machine, stop } = run(":l; movb $0 %dd; movb %60 %acc; brz :l", { timeLimit: time });
  expect([stop, machine.time, machine.steps]).toEqual([
    { status: "waiting", reason: "time" },
    time,
    20 * time,
  ]);
});

it("stops at the breakpoints of a loop that it would skip, on the steps that single steps do", () => {
  fc.assert(
    fc.property(waitingImages, fc.nat(), (image, choice) => {
      const [fast, slow] = [start(image, 150), start(image, 150)];
      const path = [];
      for (let stop = slow.machine.run(0); stop.status === "budget"; stop = slow.machine.step()) {
        path.push({ steps: slow.machine.steps, pc: slow.machine.pc });
      }
      const { machine } = fast;
      const address = path[choice % path.length].pc;
      const hits = [];
      machine.breakpoints.add(address);
      while (machine.run().status === "breakpoint") hits.push(machine.steps);
      expect(hits).toEqual(path.filter(({ pc }) => pc === address).map(({ steps }) => steps));
      expect(fast.host.text()).toBe(slow.host.text());
      expectSameBytes(machine.snapshot(), slow.machine.snapshot());
    }),
  );
});

describe("a year's wait for a clap", () => {
  const YEAR = 365 * 24 * 3600 * 1000;
  const program = assemble(listing(":wait; movb %60 %acc; andb $4; brz :wait; :heard; stop"));
  const options = { script: [{ time: YEAR, type: "clap" }] };

  it("is skipped on the way to a breakpoint after it", () => {
    const machine = createMachine(program, {}, options);
    machine.breakpoints.add(machine.labels().get("heard"));
    expect([machine.run().status, machine.steps]).toEqual(["breakpoint", 20 * YEAR + 3]);
  });

  it("lets a timeline go to any of its steps", () => {
    const timeline = new Timeline((host) => createMachine(program, host, options));
    expect(timeline.forward().status).toBe("halted");
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 20 * YEAR }), (step) => {
        const straight = createMachine(program, {}, options);
        straight.run(step);
        timeline.seek(step);
        expect([timeline.machine.steps, timeline.machine.pc]).toEqual([step, 10 + 2 * (step % 3)]);
        expectSameBytes(timeline.machine.snapshot(), straight.snapshot());
      }),
    );
  });

  it("is a wait for input on a timeline too, if no clap is to come", () => {
    const timeline = new Timeline((host) => createMachine(program, host));
    const straight = createMachine(program);
    expect([timeline.forward(), timeline.machine.steps]).toEqual([straight.run(), straight.steps]);
    expect(timeline.forward(1e9)).toEqual({ status: "budget" });
    timeline.back(5);
    expect(timeline.forward()).toEqual({ status: "waiting", reason: "input" });
  });
});

it("notices an endless wait at the same step after a restore", () => {
  const program = assemble(listing("DATW a 0; :count; incw @a; brnz :count; :wait; bra :wait"));
  const [first, second] = [createMachine(program), createMachine(program)];
  first.run(100_000);
  second.restore(first.snapshot());
  expect([second.run(), second.steps]).toEqual([first.run(), first.steps]);
});

it("takes an input from inside a callback, and a timeline replays it", () => {
  const program = assemble(
    listing("DATW a 0; movb $1 %b1; :wait; movw @a %acc; brz :wait; stop", {
      handlers: [["%60 4 4", "bitclr 2 %60; incw @a; stop"]],
    }),
  );
  const types = [];
  const event = ({ type }) => {
    types.push(type);
    if (type === "led") timeline.machine.apply({ type: "clap" });
  };
  const timeline = new Timeline((host) => createMachine(program, host), { event });
  for (let round = 0; round < 2; round++) {
    expect([timeline.forward().status, timeline.machine.steps]).toEqual(["halted", 7]);
    expect(types).toEqual(["led", "input", "end"]);
    timeline.back(Infinity);
  }
});

it("stops an endless loop at the event that its host fails on", () => {
  const program = assemble(listing(":blink; movb $1 %b1; movb $0 %b1; bra :blink"));
  const event = ({ isOn }) => {
    if (!isOn) throw new Error("enough");
  };
  const machine = createMachine(program, { event });
  expect([thrownBy(() => machine.run()).message, machine.steps]).toEqual(["enough", 2]);
});

it("stops at a breakpoint in a handler that a pause led to", () => {
  const source = listing("movw $9 %e2; bitset 1 %e1; stop", {
    handlers: [["%60 4 4", "::h; stop"]],
  });
  const { bytes, sourceMap } = assemble(source);
  const machine = createMachine(bytes, {}, { sourceMap });
  machine.runUntil(20);
  machine.apply({ type: "clap" });
  machine.breakpoints.add(machine.labels().get("h"));
  expect(machine.run().status).toBe("breakpoint");
  expect(machine.locate(machine.pc)).toMatchObject({ text: "stop", line: 9 });
});

it("restores a stored snapshot, and only for the same inputs", () => {
  const image = stored("clap.edison");
  const { host, machine } = start(image, 5000);
  machine.restore(stored("clap.1.snapshot"));
  expect(machine.state()).toMatchObject({ time: 300, words: [2], leds: { left: true } });
  expect(machine.run().status).toBe("halted");
  expect(host.text()).toContain("830 ms  left motor stops");
  expect(thrownBy(() => createMachine(image).restore(stored("clap.1.snapshot"))).name).toBe(
    "DecodeError",
  );
});

it("runs the example that avoids obstacles", () => {
  const host = memoryHost();
  const options = { script: parseScript(example("avoid.txt")), timeLimit: 5000 };
  createMachine(assemble(example("avoid.edasm")).bytes, host, options).run();
  expect(host.text().match(/\d+(?= ms {2}left motor)/g)).toEqual([
    "0",
    "1200",
    "1800",
    "3000",
    "3600",
  ]);
});
