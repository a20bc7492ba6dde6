import { Timeline } from "@vm/machine";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { messageHost } from "../src/index.js";
import { BASE, example, start, TINY } from "./running.js";

const WAITING = { status: "waiting", reason: "input" };
const FAILURE = new Error("the host failed");
/** Makes a call at step 3, and exits with its result. */
const CALL = `MOVI data, r2 | MOVC 9, r3 | STBI r3, r2, 0 | SYSCALL SYS_SYNCCALL | SYSCALL SYS_EXIT
  .data | data: .byte 1, 2, 3, 4`;
/** Exits with the tag of its first message. */
const RECEIVE = "INC r5 | SYSCALL SYS_GETMSG | LDWI r1, 0, r1 | SYSCALL SYS_EXIT";

/** A callback whose promises the test settles. `asked` has one entry for each call of it. */
function slowCallback() {
  const asked = [];
  const callback = (given) =>
    new Promise((resolve, reject) => asked.push({ given, resolve, reject }));
  return { asked, callback };
}

function timelineOf(source, host) {
  const timeline = new Timeline((inner) => start(source, inner, TINY), host);
  return { timeline, machine: timeline.machine };
}

async function runOn(machine) {
  await machine.pending;
  return machine.run();
}

describe.each([
  ["syncCall", CALL, 3, 7],
  ["getMessage", RECEIVE, 1, { tag: 7 }],
])("a promise from %s", (name, source, steps, answer) => {
  it("is waited for, with no second call", async () => {
    const { asked, callback } = slowCallback();
    const machine = start(source, { [name]: callback });
    expect(machine.pending).toBeUndefined();
    expect([machine.run(), machine.run(), machine.steps]).toEqual([WAITING, WAITING, steps]);
    asked[0].resolve(answer);
    await machine.pending;
    expect(machine.pending).toBeInstanceOf(Promise);
    expect([machine.run().exitCode, machine.pending, asked.length]).toEqual([7, undefined, 1]);
  });

  it("has its rejection thrown once, and is then asked for again", async () => {
    const { asked, callback } = slowCallback();
    const machine = start(source, { [name]: callback });
    machine.run();
    asked[0].reject(FAILURE);
    await expect(machine.pending).resolves.toBeUndefined();
    expect([thrownBy(() => machine.run()), asked.length]).toEqual([FAILURE, 1]);
    expect([machine.run(), machine.steps]).toEqual([WAITING, steps]);
    asked[1].resolve(answer);
    expect((await runOn(machine)).exitCode).toBe(7);
  });

  it("may settle while a timeline is in the past, and is replayed", async () => {
    const { asked, callback } = slowCallback();
    const { timeline, machine } = timelineOf(source, { [name]: callback });
    timeline.forward();
    timeline.back(Infinity);
    expect([machine.pending, timeline.forward()]).toEqual([undefined, WAITING]);
    const { pending } = machine;
    timeline.back(1);
    asked[0].resolve(answer);
    await pending;
    expect(timeline.forward().exitCode).toBe(7);
    timeline.back(Infinity);
    expect([timeline.forward().exitCode, asked.length]).toEqual([7, 1]);
  });

  it("stands when a register that it does not use is set", async () => {
    const { asked, callback } = slowCallback();
    const machine = start(source, { [name]: callback });
    machine.run();
    machine.setRegister("r12", 1);
    asked[0].resolve(answer);
    expect([(await runOn(machine)).exitCode, asked.length]).toEqual([7, 1]);
  });
});

describe("a synchronous call", () => {
  function open() {
    const { asked, callback } = slowCallback();
    const run = timelineOf(CALL, { syncCall: callback });
    run.timeline.forward();
    return { ...run, asked, call: asked[0].given };
  }

  it("sees the memory of its own step, and writes only with its answer", async () => {
    const { timeline, machine, asked, call } = open();
    timeline.back(Infinity);
    expect([call.write(BASE + 1, hex("aa")), call.write(BASE + 3, hex("bbbb"))]).toEqual([
      true,
      false,
    ]);
    expect([call.read(BASE, 4), call.read(BASE, 5)]).toEqual([hex("09aa0304"), undefined]);
    timeline.forward();
    expect(machine.readMemory(BASE, 4)).toEqual(hex("09020304"));
    asked[0].resolve(0);
    await runOn(machine);
    timeline.back(Infinity);
    timeline.forward();
    expect([machine.readMemory(BASE, 4), asked.length]).toEqual([hex("09aa0304"), 1]);
  });

  it.each([
    ["an argument in the past", 1, (machine) => machine.setRegister("r4", 1)],
    ["memory in the past", 1, (machine) => machine.writeMemory(BASE + 3, hex("ff"))],
    ["its tag", 0, (machine) => machine.setRegister("r1", 1)],
    ["memory that the host has read", 0, (machine) => machine.writeMemory(BASE, hex("ff"))],
  ])("is another call after a change of %s", async (_, back, edit) => {
    const { timeline, machine, asked, call } = open();
    call.read(BASE, 1);
    timeline.back(back);
    edit(machine);
    call.write(BASE + 1, hex("aa"));
    asked[0].resolve(1);
    expect([await runOn(machine), asked.length]).toEqual([WAITING, 2]);
    asked[1].resolve(2);
    expect([(await runOn(machine)).exitCode, machine.readMemory(BASE + 1, 1)[0]]).toEqual([2, 2]);
  });

  it("is the same call after an edit of memory that the host has yet to read", async () => {
    const { timeline, machine, asked, call } = open();
    machine.writeMemory(BASE + 1, hex("ff"));
    timeline.back(2);
    asked[0].resolve(call.read(BASE + 1, 1)[0]);
    timeline.forward(2);
    expect([(await runOn(machine)).exitCode, asked.length]).toEqual([0xff, 1]);
  });

  it("leaves nothing written when it throws or is rejected", async () => {
    const fail = ({ write }) => {
      write(BASE, hex("aaaaaaaa"));
      throw FAILURE;
    };
    const atOnce = start(CALL, { syncCall: fail });
    const later = start(CALL, { syncCall: (call) => Promise.resolve(call).then(fail) });
    later.run();
    await later.pending;
    for (const machine of [atOnce, later]) {
      expect(thrownBy(() => machine.run())).toBe(FAILURE);
      expect(machine.readMemory(BASE, 4)).toEqual(hex("09020304"));
    }
  });

  it("reads back its own writes, however they overlap", () => {
    const SIZE = 1000;
    const access = fc.tuple(fc.boolean(), fc.nat(SIZE), fc.nat(600));
    const check = (accesses) => {
      const flat = new Uint8Array(SIZE);
      const syncCall = ({ read, write }) =>
        accesses.forEach(([isWrite, at, length], index) => {
          const part = flat.subarray(at, at + length);
          if (isWrite) write(BASE + at, part.fill(index + 1));
          else expect(read(BASE + at, part.length)).toEqual(part);
        });
      const machine = start(`SYSCALL SYS_SYNCCALL | .bss | .space ${SIZE}`, { syncCall }, TINY);
      machine.step();
      expect(machine.readMemory(BASE, SIZE)).toEqual(flat);
    };
    fc.assert(fc.property(fc.array(access), check));
  });

  it("can still reach memory after it has been answered", () => {
    const calls = [];
    const machine = start(CALL, { syncCall: (call) => calls.push(call) });
    machine.run(4);
    expect(calls[0].write(BASE, hex("aa"))).toBe(true);
    expect([machine.readMemory(BASE, 2), calls[0].read(BASE, 2)]).toEqual([
      hex("aa02"),
      hex("aa02"),
    ]);
  });
});

describe("a message", () => {
  it("that was promised is not lost when the past is changed", async () => {
    const { asked, callback } = slowCallback();
    const { timeline, machine } = timelineOf(RECEIVE, { getMessage: callback });
    timeline.forward();
    timeline.back(1);
    machine.setRegister("pc", machine.locate(0).next);
    asked[0].resolve({ tag: 7 });
    expect([(await runOn(machine)).exitCode, machine.steps, asked.length]).toEqual([7, 3, 1]);
  });

  it("is asked for again after a promise of none", async () => {
    const answers = [Promise.resolve(undefined), { tag: 7 }];
    const machine = start(RECEIVE, { getMessage: () => answers.shift() });
    machine.run();
    expect([await runOn(machine), machine.pending]).toEqual([WAITING, undefined]);
    expect(machine.run().exitCode).toBe(7);
  });

  it("that does not fit is refused once, and stays out of a timeline", async () => {
    const long = { payload: new Uint8Array(37) };
    const answers = [long, Promise.resolve(long), { tag: 7 }];
    const { timeline, machine } = timelineOf(RECEIVE, { getMessage: () => answers.shift() });
    expect(() => timeline.forward()).toThrow("at most 36");
    expect(timeline.forward()).toEqual(WAITING);
    await expect(runOn(machine)).rejects.toThrow("at most 36");
    expect(timeline.forward().exitCode).toBe(7);
    timeline.back(Infinity);
    expect(timeline.forward().exitCode).toBe(7);
  });

  it("from a queue lets a timeline go back one step, and is echoed once", () => {
    const host = messageHost();
    const { timeline, machine } = timelineOf(example("echo"), host);
    for (const text of ["a", "b"]) host.send({ payload: utf8(text) });
    expect([timeline.forward(), machine.steps]).toEqual([WAITING, 10]);
    timeline.back(1);
    expect(machine.steps).toBe(9);
    timeline.back(Infinity);
    expect([timeline.forward(), machine.steps]).toEqual([WAITING, 10]);
    const echoes = [1, 2, 3].map(() => host.receive()?.payload);
    expect(echoes).toEqual([utf8("a"), utf8("b"), undefined]);
  });
});

it("is where a run with a prompt host would be, after any moves and edits", async () => {
  const source = `top: SYSCALL SYS_GETMSG | LDWI r1, 0, r3 | MOVI data, r2 | SYSCALL SYS_SYNCCALL
    ADD r1, r4, r4 | STBI r4, r2, 0 | JMP top | .data | data: .word 1`;
  const getMessage = (index) => ({ tag: 3 * index + 1 });
  const syncCall = ({ args, read, write }) => {
    const [first, second] = read(BASE, 2);
    write(BASE + 1, Uint8Array.of(first ^ args[1]));
    return first + second + args[2];
  };
  const edit = fc.oneof(
    fc.nat(3).map((value) => (machine) => machine.setRegister("r4", value)),
    fc.nat(3).map((value) => (machine) => machine.writeMemory(BASE + 1, Uint8Array.of(value))),
  );
  const move = fc.oneof(
    { weight: 3, arbitrary: fc.record({ forward: fc.nat(9) }) },
    { weight: 2, arbitrary: fc.constant({ isSettling: true }) },
    fc.record({ back: fc.nat(6) }),
    fc.record({ edit }),
  );
  const check = async (moves) => {
    const [waiting, indexes] = [[], []];
    const later = (work) => new Promise((resolve) => waiting.push(() => resolve(work())));
    const { timeline, machine } = timelineOf(source, {
      getMessage: (index) => (indexes.push(index), later(() => getMessage(index))),
      syncCall: (call) => later(() => syncCall(call)),
    });
    let edits = [];
    const pastEdits = () => edits.filter(({ steps }) => steps <= machine.steps);
    for (const { forward = 0, back = 0, edit, isSettling } of moves) {
      if (isSettling) {
        for (const settle of waiting.splice(0)) settle();
        await new Promise(setImmediate);
      }
      if (edit) edits = [...pastEdits(), { steps: machine.steps, edit }];
      edit?.(machine);
      timeline.back(back);
      timeline.forward(forward);

      const straight = start(source, { getMessage, syncCall }, TINY);
      for (const each of pastEdits()) {
        straight.run(each.steps - straight.steps);
        each.edit(straight);
      }
      straight.run(machine.steps - straight.steps);
      expect(Buffer.compare(machine.snapshot(), straight.snapshot())).toBe(0);
    }
    expect(indexes).toEqual([...indexes.keys()]);
  };
  await fc.assert(fc.asyncProperty(fc.array(move, { maxLength: 60, size: "max" }), check));
});
