import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectSameBytes, thrownBy } from "#testing/bytes";
import { assemble, createMachine, memoryHost, parseScript } from "../src/index.js";
import { example, listing, programImages, run } from "./programs.js";

const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
const poll = (load, branch) => `:L; ${load}; ${branch} :L`;

/** Pieces that wait, or that start something for which others wait. */
const pieces = fc.constantFrom(
  ...["incw @a", "movw $0 @a", "disable", "enable", "movb $1 %b1", "movb $0 %60", "movb $0 %50"],
  ...["movw $3 %e2; bitset 1 %e1", "movw $4 %e4; bitset 0 %e1", "movw $2 %e4", "bitset 2 %61"],
  ...["movw $9 %82; movb $0xa7 %81", "movw $9 %82", "movb $0xb3 %81", "movb $2 %70", "movb $1 %70"],
  ...["movb %d1 @x", "movw %e8 @a", "movw $5 %e8", "movtime $3 @x", "movb $0 %e0", "bitset 0 %e1"],
  ...["%82", "%e4", "@a"].map((source) => poll(`movw ${source} %acc`, "brnz")),
  ...["%60", "%50", "%80", "%d0"].map((source) => poll(`movb ${source} %acc`, "brz")),
  poll("cmptime @x", "brl"),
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
      assemble(listing(`DATW a 0; DATB x 0 4; :top; ${main}; bra :top`, { handlers })).bytes,
  );
const inputs = parseScript(
  "33 clap\n70 obstacle ahead\n120 button round\n200 clap\n260 obstacle none",
);

function start(image, time = 400) {
  const host = memoryHost();
  return { host, machine: createMachine(image, host, { inputs, time }) };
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
  const { machine, stop } = run(":l; movb $0 %dd; movb %60 %acc; brz :l", { time });
  expect([stop, machine.time, machine.steps]).toEqual([
    { status: "waiting", reason: "time" },
    time,
    20 * time,
  ]);
});

it("stops at a breakpoint in a handler that a pause led to", () => {
  const source = listing("movw $9 %e2; bitset 1 %e1; stop", {
    handlers: [["%60 4 4", "::h; stop"]],
  });
  const { bytes, sourceMap } = assemble(source);
  const machine = createMachine(bytes, {}, { sourceMap });
  machine.runUntil(20);
  machine.send({ type: "clap" });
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
  const options = { inputs: parseScript(example("avoid.txt")), time: 5000 };
  createMachine(assemble(example("avoid.edasm")).bytes, host, options).run();
  expect(host.text().match(/\d+(?= ms {2}left motor)/g)).toEqual([
    "0",
    "1200",
    "1800",
    "3000",
    "3600",
  ]);
});
