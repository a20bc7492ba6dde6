import * as back from "@vm/back";
import * as bril from "@vm/brb";
import * as isa16 from "@vm/isa16";
import { memoryHost } from "@vm/machine";
import * as niki from "@vm/niki";
import * as robot from "@vm/robot-cpu";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { DebugError, parsePlace, Session, Timeline } from "../src/index.js";

function debug(library, source, { host, options, history, ...rest } = {}) {
  const create = (inner) => library.createMachine(library.assemble(source), inner, options);
  return new Session(new Timeline(create, host, history), rest);
}

const lineOf = (session) => session.backtrace()[0].line;

const CALLS = `start: ld R1,$3
again: jal RF,outer
       add R1,$-1
       jgt R1,$0,again
end:   jmp end

# Each call counts R2 up to 3000.
outer: ld R2,$0
       jal RE,inner
       st R1,cell
       jmp *RF
inner: add R2,$1
       jlt R2,$3000,inner
       jmp *RE
cell:  .long 0xfffefdfc`;

const WALK = `procedure turn;
begin drehe_links; drehe_links end;
procedure about;
begin turn; drehe_links;
  turn
end;
begin
  about;
  turn; about;
  if vorne_frei then turn else about
end.`;

describe("breakpoints", () => {
  it("move from a line with no instruction to the next that has one", async () => {
    const session = debug(robot, CALLS);
    expect(session.breakpoints.add({ line: 6 }).line).toBe(8);
    expect([(await session.continue()).reason, lineOf(session)]).toEqual(["breakpoint", 8]);
    expect(() => session.breakpoints.add({ line: 16 })).toThrow(
      "no instruction is known on line 16",
    );
  });

  it("stop in each copy of an inlined word, and in each thread of a line", async () => {
    const session = debug(back, ": twice\n  2 * ;\na [ 1 twice . 2 twice . ] b [ 3 . ]");
    expect(session.breakpoints.add({ line: 2 }).addresses).toEqual([1, 5]);
    expect(session.breakpoints.add({ line: 3 }).addresses).toEqual([0, 3, 7, 8]);
  });

  it("stop where their conditions hold, on the same steps in both directions", async () => {
    const session = debug(robot, CALLS);
    const [forwards, backwards] = [[], []];
    const note = () => [session.machine.steps, session.evaluate("r1"), session.evaluate("R2")];
    session.breakpoints.add(parsePlace("inner"), "R2 % 2000 == 1999 && R1 != 2");
    while ((await session.continue()).reason === "breakpoint") forwards.push(note());
    while ((await session.backContinue()).reason === "breakpoint") backwards.unshift(note());
    expect(forwards.map((each) => each.slice(1))).toEqual([
      [3, 1999],
      [1, 1999],
    ]);
    expect([backwards, session.machine.steps]).toEqual([forwards, 0]);
  });

  it("stop and say why when a condition cannot be computed", async () => {
    const session = debug(robot, CALLS);
    session.breakpoints.add({ label: "inner" }, "cel == 1");
    expect((await session.continue()).problem).toBe(
      '"cel" is no variable, register or label here; did you mean "cell"?',
    );
    expect(() => session.breakpoints.add({ address: 0 }, "R1 = 2")).toThrow(
      'such as "==" at column 4',
    );
  });

  it("end a step over the call that they are in, in both directions", async () => {
    const session = debug(robot, CALLS);
    await session.step();
    session.breakpoints.add({ line: 14 });
    expect([(await session.stepOver()).reason, lineOf(session)]).toEqual(["breakpoint", 14]);
    session.select(1);
    expect([(await session.stepOut()).reason, lineOf(session)]).toEqual(["step", 3]);
    expect([(await session.backOver()).reason, lineOf(session)]).toEqual(["breakpoint", 14]);
  });
});

describe.each([
  ["short calls, several to a line", niki, WALK],
  ["long calls", robot, CALLS],
])("with %s", (_, library, source) => {
  const stepped = debug(library, source).machine;
  const path = [];
  do path.push({ depth: stepped.depth(), ...stepped.frames()[0] });
  while (stepped.step().status === "budget");
  const last = path.length;

  /** The nearest step in a direction at which a test holds, or else an end of the run. */
  function find(from, direction, test) {
    let step = from + direction;
    while (step in path && !test(path[step])) step += direction;
    return Math.max(0, Math.min(last, step));
  }
  const isOnLine = (a, b) => a.depth === b.depth && a.line === b.line && b.pc > a.pc;
  function byLine(from, direction, isOver) {
    const near = (step) =>
      find(step, direction, ({ depth }) => !isOver || depth <= path[step].depth);
    const goesOn = (step, next) =>
      next !== step &&
      next < last &&
      isOnLine(path[Math.min(step, next)], path[Math.max(step, next)]);
    let step = direction > 0 ? from : near(from);
    while (goesOn(step, near(step))) step = near(step);
    return direction > 0 ? near(step) : step;
  }
  const EXPECTED = {
    stepInto: (from) => byLine(from, 1, false),
    stepOver: (from) => byLine(from, 1, true),
    stepOut: (from) => find(from, 1, ({ depth }) => depth < path[from].depth),
    backInto: (from) => byLine(from, -1, false),
    backOver: (from) => byLine(from, -1, true),
    backOut: (from) => find(from, -1, ({ depth }) => depth < path[from].depth),
  };

  it("each move ends where single steps say that it should", async () => {
    const moves = fc.array(fc.constantFrom(...Object.keys(EXPECTED)), { maxLength: 8 });
    const property = fc.asyncProperty(fc.nat(last - 1), moves, async (start, names) => {
      const session = debug(library, source);
      await session.step(start);
      for (const name of names) {
        const { steps } = session.machine;
        if (steps === last || (name.endsWith("Out") && path[steps].depth === 1)) continue;
        await session[name]();
        expect(session.machine.steps, `${name} from ${steps}`).toBe(EXPECTED[name](steps));
      }
    });
    await fc.assert(property, { numRuns: 60 });
  });
});

it("goes through Pascal a line at a time, and back", async () => {
  const session = debug(niki, WALK);
  const lines = [];
  for (const name of ["stepOver", "stepInto", "stepOut", "stepOver", "backOver", "backOver"]) {
    await session[name]();
    lines.push(lineOf(session));
  }
  expect(lines).toEqual([9, 2, 9, 10, 9, 8]);
  expect(() => session.stepOut()).toThrow("the outermost frame");
});

it("keeps to one thread when it steps by lines", async () => {
  const session = debug(back, "a [ 1 5 send\nrecv\n. ]\nb [ recv 1 +\n0 swap send ]");
  await session.stepOver();
  expect([session.focus.thread, lineOf(session), session.machine.steps]).toEqual([0, 2, 9]);
  await session.backOver();
  expect([session.focus.thread, lineOf(session)]).toEqual([0, 1]);
});

describe("watches", () => {
  it.each([
    ["cell", [0xfffefdfcn, 3n, 2n, 1n]],
    ["u8[cell + 3]", [0xffn, 0n]],
    ["R1 > 1", [false, true, false]],
  ])("of %s stop after each change, and before it going back", async (subject, values) => {
    const session = debug(robot, CALLS);
    const [forwards, backwards] = [[], []];
    session.watches.add(subject);
    for (let pause; (pause = await session.continue()).reason === "watch";) {
      forwards.push([session.machine.steps, pause.before, pause.after]);
    }
    for (let pause; (pause = await session.backContinue()).reason === "watch";) {
      backwards.unshift([session.machine.steps + 1, pause.before, pause.after]);
    }
    expect([forwards[0][1], ...forwards.map(([, , after]) => after)]).toEqual(values);
    expect(backwards).toEqual(forwards);
  });

  it("follow a local variable in its own frame, from before its first value", async () => {
    const session = debug(
      bril,
      `@main { n: int = const 3; r: int = call @down n; }
      @down(n: int): int {
        one: int = const 1;
        more: bool = gt n one;
        br more .deeper .done;
      .deeper:
        less: int = sub n one;
        sum: int = call @down less;
        n: int = add n sum;
      .done:
        ret n;
      }`,
    );
    await session.step(2);
    expect(() => session.evaluate("sum")).toThrow("sum has no value here");
    expect(() => session.watches.add("smu")).toThrow('did you mean "sum"?');
    session.watches.add("sum");
    expect(await session.continue()).toMatchObject({
      reason: "watch",
      before: undefined,
      after: 3n,
    });
    expect([session.machine.depth(), (await session.continue()).reason]).toEqual([2, "stopped"]);
  });

  it("cover a stretch of memory, and refuse what is none", async () => {
    const session = debug(robot, CALLS);
    session.watches.addMemory(session.addressOf({ label: "cell" }) + 1, 2);
    expect(await session.continue()).toMatchObject({ before: "fdfe", after: "0000" });
    expect(() => session.watches.add("0x10000")).toThrow("no memory to watch at 0x10000");
  });
});

describe("expressions", () => {
  const session = debug(robot, CALLS);

  it.each([
    ["1 + 2 * 3 - -1", 8n],
    ["(1 << 64) - 1", 2n ** 64n - 1n],
    ["7 / 2", 3.5],
    ["0.5 * 4 == 2", true],
    ["6 & 4 == 4", true],
    ["!0 && ~0 < 0", true],
    ["0 && 1 / 0", false],
    ["'a' != \"b\"", true],
    ["*cell", 0xfffefdfcn],
    ["i16[cell + 2]", -2n],
    ["`cell` - end + $steps + $pc", 36n],
  ])("%s is %s", (text, value) => expect(session.evaluate(text)).toBe(value));

  it.each([
    ["1 +", "expected a value at column 4, found nothing"],
    ["(1", 'expected ")" at column 3'],
    ["1 % 0", "division by zero"],
    ["1.5 | 1", "expected an integer, found 1.5"],
    ["[65534]", "there is no memory at 0xfffe"],
    ["1 << 1000", "a shift must be by 0 to 256 bits"],
    ["(".repeat(2000), "at most 1000 characters"],
  ])("refuses %#", (text, reason) => expect(() => session.evaluate(text)).toThrow(reason));

  it("give a value or a DebugError for any text", () => {
    const unit = fc.constantFrom(
      ..."0 1 9e999 .5 R1 cell u8[ [ ] ( ) ' ` * / % << - ~ ! == && x".split(" "),
    );
    fc.assert(
      fc.property(fc.string({ unit }), (text) => {
        let error;
        try {
          session.evaluate(text);
        } catch (thrown) {
          error = thrown;
        }
        expect(error === undefined || error instanceof DebugError, String(error)).toBe(true);
      }),
      { numRuns: 2000 },
    );
  });
});

it("sets registers, variables and memory, and drops the future when that is in the past", async () => {
  const host = memoryHost();
  const session = debug(isa16, "var x\nmov R1 $2\nld R2 x\nmul R3 R1 R2\nhlt", { host });
  await session.continue();
  await session.back(3);
  session.set("r1", "R1 + 1");
  session.set("x", "5");
  session.set("[4]", "[4] + 0x100");
  expect(() => session.set("x", "65536")).toThrow(DebugError);
  expect(() => session.set("x + 1", "0")).toThrow("can be set");
  await session.continue();
  expect(session.evaluate("R3")).toBe(3 * 0x105);
  await session.back(Infinity);
  await session.continue();
  expect(session.evaluate("R3")).toBe(3 * 0x105);
  expect(host.text().split("\n")).toHaveLength(4 + 3 + 2 * 256 + 1);
});

it("can be interrupted, keeps to its limit, and says when the history has been cut", async () => {
  const endless = debug(robot, "top: add R1,$1\njmp top");
  const move = endless.continue();
  expect([endless.interrupt(), await move, endless.interrupt()]).toEqual([
    true,
    { reason: "interrupted" },
    false,
  ]);

  const host = memoryHost("1 ".repeat(50_000));
  const history = { maxHistory: 2 ** 16 };
  const reader = debug(back, "m [ 50000 0 do , drop loop ]", { host, history, maxSteps: 140_000 });
  expect([await reader.continue(), reader.machine.steps]).toEqual([{ reason: "limit" }, 140_000]);
  expect(await reader.backContinue()).toEqual({ reason: "start", isCut: true });
  expect(reader.machine.steps).toBeGreaterThan(0);
});

describe("the history", () => {
  it("is sought to any step, past breakpoints, and no further than the run has been", async () => {
    const session = debug(robot, CALLS);
    await session.continue();
    const end = session.machine.steps;
    session.breakpoints.add({ label: "inner" });
    await fc.assert(
      fc.asyncProperty(fc.nat(end + 50), async (step) => {
        const fresh = robot.createMachine(robot.assemble(CALLS));
        fresh.run(step);
        expect(await session.seek(step)).toEqual({ reason: "step" });
        expect(session.machine.snapshot()).toEqual(fresh.snapshot());
      }),
    );
  });

  it("ends where a change in the past was made", () => {
    const timeline = new Timeline((host) => robot.createMachine(robot.assemble(CALLS), host));
    timeline.forward(100);
    timeline.back(30);
    expect(timeline.lastStep).toBe(100);
    timeline.machine.setRegister("R2", 1);
    expect(timeline.lastStep).toBe(70);
  });
});

describe("a run", () => {
  it.each([
    [true, "breakpoint"],
    [false, "stopped"],
  ])("with stopsAtEntry %s first ends as %s, and then goes on", async (stopsAtEntry, reason) => {
    const session = debug(robot, CALLS, { stopsAtEntry });
    session.breakpoints.add({ line: 1 });
    expect((await session.continue()).reason).toBe(reason);
    expect((await session.continue()).reason).toBe("stopped");
  });

  it("lets other work run at once when quick steps turn into slow calls of the host", async () => {
    let [clock, writes] = [0, 0];
    const now = vi.spyOn(performance, "now").mockImplementation(() => clock);
    onTestFinished(() => now.mockRestore());
    const host = { write: () => void ((clock += 10), writes++) };
    const source = "m [ 3000000 0 do loop 999999999 0 do 7 . loop ]";
    const session = debug(back, source, { host, onProgress: () => session.interrupt() });
    expect([await session.continue(), writes]).toEqual([{ reason: "interrupted" }, 3]);
  });
});
