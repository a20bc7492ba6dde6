import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { deflateSync } from "node:zlib";
import { findSystem, SYSTEMS } from "@vm/catalog";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { add, cast, putBack, remove } from "../src/run/arrange.js";
import { commandLineOf } from "../src/run/command-line.js";
import { fromLink, jobOf, toLink } from "../src/run/link.js";
import { createSheet } from "../src/run/sheets.js";
import { Runner } from "../src/worker/run/runner.js";
import { Terminal } from "../src/worker/run/terminal.js";

const read = (path) => readFileSync(new URL(path, import.meta.url));
const EXAMPLES = JSON.parse(read("../examples.json"));
const MACHINES = SYSTEMS.filter(({ capabilities }) => capabilities.includes("run"));
const WISHES = { isFullSpeed: true, marks: [], address: "", expressions: [] };

function exampleOf(system, extra = {}) {
  const { files, args = "", options = {} } = EXAMPLES[system.id];
  const texts = Object.entries(options).map(([name, text]) => [
    name,
    text.startsWith("@") ? String(read(`../../../${text.slice(1)}`)) : text,
  ]);
  const sheets = files.map((path) =>
    createSheet({ name: basename(path), bytes: read(`../../../${path}`) }, "program"),
  );
  return jobOf(system, sheets, args, { ...Object.fromEntries(texts), ...extra });
}

async function load(job, wishes = {}) {
  const view = {};
  const runner = new Runner((news) => Object.assign(view, news));
  runner.wish({ ...WISHES, ...wishes });
  await runner.load(job);
  expect(view.refusal).toBeUndefined();
  const until = async (act) => {
    act();
    await Promise.resolve();
    await vi.waitUntil(() => view.status.state !== "running", { timeout: 60_000, interval: 5 });
  };
  return { runner, view, until };
}

afterEach(() => vi.useRealTimers());

describe.each(MACHINES)("the example of $id", (system) => {
  const scratch = scratchFolder();
  const hasTime = system.options.some(({ name }) => name === "time");
  const job = exampleOf(system, hasTime ? { time: "4000" } : {});
  const programs = job.sheets.filter(({ role }) => role === "program");

  it("prints what the command that the page shows prints", async () => {
    const { runner, until } = await load(job);
    runner.type();
    await until(() => runner.run());
    for (const { name, bytes } of job.sheets) scratch.write(name, bytes);
    const words = commandLineOf(system, job, "run", programs).split(" ").slice(1);
    const { stdout } = vm(words, { cwd: scratch.folder });
    expect(stdout).not.toBe("");
    expect(new TextDecoder().decode(runner.output())).toBe(stdout);
  });

  it.each(["source", "binary"])("stops as a %s on each line that it comes to", async (form) => {
    const { runner: builder } = await load(job);
    const built = {
      name: `a${system.extensions[0]}`,
      bytes: await builder.build(job, programs[0]),
    };
    const sheet = form === "source" ? programs[0] : createSheet(built, "program");
    const own = { ...job, sheets: job.sheets.with(0, sheet) };
    const { runner, view, until } = await load(own);
    const lines = new Set();
    for (let count = 0; count < 12; count++) {
      const { file, line } = view.status.next.place ?? {};
      if (file === sheet.name) lines.add(line);
      await until(() => runner.move("step"));
    }
    expect(lines.size).toBeGreaterThan(0);
    const text = form === "source" ? String(sheet.bytes) : await builder.disassemble(own, sheet);
    for (const line of lines) {
      // A label on a line of its own stands for the instruction after it.
      const isLabelled = /^\s*(\S+:|:\S+|@\w+)\s*$/.test(text.split("\n")[line - 2] ?? "");
      const marks = [[sheet.name, [{ line: isLabelled ? line - 1 : line }]]];
      const again = await load(own, { marks });
      await again.until(() => again.runner.run());
      expect([again.view.status.message, again.view.status.next.place]).toEqual([
        "At a breakpoint",
        { file: sheet.name, line },
      ]);
    }
  });
});

it.each(["nxt", "edison", "violet", "robot-cpu"])("runs %s at its own speed", async (id) => {
  const { runner, view } = await load(exampleOf(findSystem(id)), { isFullSpeed: false });
  vi.useFakeTimers();
  runner.run();
  await vi.advanceTimersByTimeAsync(1500);
  runner.pause();
  // It runs a frame, and then waits for the clock to catch up.
  expect(view.status.scene.time).toBeGreaterThanOrEqual(1500);
  expect(view.status.scene.time).toBeLessThanOrEqual(1600);
});

it("keeps the end of any output", () => {
  const size = fc.oneof(fc.nat(9), fc.nat(5 * 2 ** 20));
  fc.assert(
    fc.property(fc.array(size, { maxLength: 5 }), (sizes) => {
      const terminal = new Terminal();
      const chunks = sizes.map((length, at) => Buffer.alloc(length, `${at}abcdef`));
      for (const chunk of chunks) terminal.host.write(chunk);
      return Buffer.concat(chunks)
        .subarray(-4 * 2 ** 20)
        .equals(terminal.tail());
    }),
    { numRuns: 30 },
  );
});

it("loses no file, shares no name and overfills no machine, whatever is done to the files", () => {
  const role = fc.constantFrom("program", "data", "--script");
  const name = fc.constantFrom("a.s", "A.s", "a-2.s", "b");
  const action = fc.tuple(
    fc.nat(3),
    fc.nat(),
    fc.array(fc.tuple(name, role), { maxLength: 6 }),
    role,
  );
  fc.assert(
    fc.property(fc.constantFrom("nxt", "corewar"), fc.array(action), (id, actions) => {
      const system = findSystem(id);
      let [sheets, count] = [[], 0];
      for (const [kind, index, files, wanted] of actions) {
        const sheet = sheets[index % sheets.length];
        if (kind === 0 || !sheet) {
          const added = files.map(([each, own]) => [{ name: each, bytes: new Uint8Array() }, own]);
          [sheets, count] = [add(system, sheets, added), count + files.length];
        } else if (sheet.role === "removed") sheets = putBack(system, sheets, sheet);
        else if (kind === 1) sheets = remove(system, sheets, sheet);
        else sheets = cast(system, sheets, sheet.id, wanted);

        const kept = sheets.filter((each) => each.role !== "removed");
        const countOf = (own) => kept.filter((each) => each.role === own).length;
        expect(sheets).toHaveLength(count);
        expect(new Set(kept.map((each) => each.name.toLowerCase())).size).toBe(kept.length);
        expect(countOf("program")).toBeLessThanOrEqual(system.maxInputs ?? 1);
        expect(countOf("--script")).toBeLessThanOrEqual(1);
      }
    }),
  );
});

describe("a link", () => {
  const open = (hash) =>
    fromLink(findSystem(/run\/(.*)\?/.exec(hash)[1]), new URLSearchParams(hash.split("?")[1]));
  const contentOf = ({ sheets }) =>
    sheets.map(({ name, bytes, role, marks }) => [name, [...bytes], role, marks]);

  it("of version 2 has each file's bytes, role and breakpoints", () => {
    const job = open(String(read("stored/link.2.txt")).trim());
    expect(job.options).toEqual({ seed: "3" });
    expect(contentOf(job)).toEqual([
      [
        "pipeline.back",
        [...Buffer.from("m [ 7 . ] ( é )")],
        "program",
        [{ line: 1, condition: "$steps < 5" }],
      ],
      ["built.backc", [...Buffer.from("m 26 7 1")], "spare", []],
      ["raw.bin", [0xff, 0, 0x80], "spare", []],
    ]);
  });

  it("of version 1 gets a file for its world, and a name for each of its files", () => {
    const files = [0, 1].map(() => ({ name: "a.pas", text: "x" }));
    const data = deflateSync(JSON.stringify({ files, args: "", options: { world: "w" } }));
    const { sheets, options } = open(`#/run/niki?v=1&p=${data.toString("base64url")}`);
    expect(sheets.map(({ name, role }) => `${name} ${role}`)).toEqual([
      "a.pas program",
      "a-2.pas spare",
      "world --world",
    ]);
    expect(options).toEqual({});
  });

  it("gives any bytes back", () => {
    const bytes = fc.oneof(fc.uint8Array(), fc.constant(Uint8Array.of(0xef, 0xbb, 0xbf, 0x61)));
    fc.assert(
      fc.property(bytes, (content) => {
        const sheets = [createSheet({ name: "a", bytes: content }, "program")];
        const job = { system: "back", sheets, args: "", options: {} };
        expect(contentOf(open(toLink(job)))).toEqual(contentOf(job));
      }),
    );
  });
});
