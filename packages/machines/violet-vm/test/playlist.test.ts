import { expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { createHandler, createMachine, formatNews, Playlist } from "../src/index.js";
import { readSent, runOnline } from "../src/index.js";
import { build, REST } from "./programs.js";

const SERIAL = "00904B8C1A2F";
const resting = (id, transition) => build(`ld r3,${id}|${REST}`, { id, transition });
const sources = (id, value) => ({
  operations: [{ type: "sources", id, values: Uint8Array.of(value) }],
});

/** A playlist of files named a, b and so on, and rabbits that poll it. */
function setUp(...programs) {
  const lines = [];
  const files = programs.map((each, index) => ({
    name: "abcd"[index],
    ...(each.serial ? each : { program: each }),
  }));
  const playlist = new Playlist(files, (news) => lines.push(formatNews(news)));
  const fetch = createHandler(playlist.respond);
  function newRabbit(program, serial = SERIAL) {
    const starts = [];
    const event = ({ type, time, id }) => type === "frame" && starts.push([time / 1000, id]);
    const machine = createMachine(program, { event }, { replies: "external", serial });
    const run = (seconds) =>
      runOnline(machine, { url: "http://127.0.0.1", until: seconds * 1000 + 1, fetch });
    return { machine, starts, run };
  }
  return { playlist, lines, newRabbit };
}

it("gives a frame once, and then the empty response", async () => {
  const { lines, newRabbit } = setUp(resting(7));
  const { starts, run } = newRabbit();
  await run(60);
  expect(starts).toEqual([[0, 7]]);
  expect(lines).toEqual([
    `${SERIAL} runs no frame`,
    `${SERIAL} is given a, frame 7`,
    `${SERIAL} runs frame 7`,
  ]);
});

it("does not take another program with the same id for its own", async () => {
  const { machine, run } = setUp(resting(1)).newRabbit(build(`ld r3,99|${REST}`));
  await run(30);
  expect(machine.cpu.r[3]).toBe(1);
});

it("gives several files in order, and starts again for a rabbit that was switched off", async () => {
  const { newRabbit } = setUp(sources(9, 9), resting(1), resting(2), resting(2));
  for (const { starts, run } of [newRabbit(), newRabbit()]) {
    await run(90);
    expect(starts).toEqual([
      [10, 1],
      [20, 2],
      [30, 2],
    ]);
  }
});

it("gives files with no frame again to a rabbit that was switched off", async () => {
  const { lines, newRabbit } = setUp({ operations: [{ type: "delay", units: 2 }] });
  await newRabbit().run(60);
  await newRabbit().run(60);
  expect(lines.slice(1)).toEqual([`${SERIAL} is given a`, `${SERIAL} is given a`]);
});

it("holds the next frame back while one waits its turn", async () => {
  const long = (id, transition) =>
    build(`wait 250|wait 250|transition|${REST}`, { id, transition });
  const { starts, run } = setUp(long(1), long(2, 0), resting(3, 0)).newRabbit();
  await run(120);
  expect(starts.map(([time, id]) => [Math.round(time), id])).toEqual([
    [0, 1],
    [25, 2],
    [50, 3],
  ]);
});

it("lets a frame hand back to the one before it", async () => {
  const message = build(`wait 20|transition|${REST}`, { id: 2 });
  const { starts, run } = setUp(resting(1), message).newRabbit();
  await run(90);
  expect(starts.map(([, id]) => id)).toEqual([1, 2, 1]);
});

it("repeats an answer that was lost", async () => {
  const { playlist, newRabbit } = setUp(resting(1), resting(2), resting(3));
  const { machine, starts, run } = newRabbit();
  await run(5);
  machine.runUntil(10_001);
  playlist.respond(machine.poll);
  machine.dropPoll();
  await run(60);
  expect(starts.map(([, id]) => id)).toEqual([1, 2, 3]);
});

it("gives a rabbit its own files in the place of the others", async () => {
  const own = { serial: "00:90:4b:8c:1a:2f", program: resting(2) };
  const { playlist, newRabbit } = setUp(resting(1), own);
  const rabbits = [newRabbit(), newRabbit(undefined, "000000000001")];
  for (const { run } of rabbits) await run(30);
  playlist.replace(0, resting(3));
  for (const { run } of rabbits) await run(60);
  expect(rabbits.map(({ starts }) => starts.map(([, id]) => id))).toEqual([[2], [1, 3]]);

  const { lines, newRabbit: newStranger } = setUp(own);
  await newStranger(undefined, "000000000001").run(60);
  expect(lines).toEqual(["000000000001 runs no frame", "000000000001 has no file"]);
});

it("sends only what an edit has changed, and nothing for a bad one", async () => {
  const show = build("@show clr r3|src r3,r3|wait 1|bra @show");
  const { playlist, newRabbit } = setUp(show, sources(1, 4));
  const { machine, starts, run } = newRabbit();
  await run(25);
  playlist.replace(0, show);
  playlist.replace(1, sources(1, 5));
  expect(() => playlist.replace(0, hex("7f05"))).toThrow("a: offset 0x2");
  await run(55);
  expect([starts.length, machine.cpu.r[3]]).toEqual([1, 5]);
  playlist.replace(0, build("nop|@show clr r4|src r4,r4|wait 1|bra @show"));
  await run(95);
  expect([starts.length, machine.cpu.r[4]]).toEqual([2, 5]);
});

it.each([
  [[resting(0)], "a: a rabbit takes id 0 for no frame"],
  [[resting(1), resting(1, 0)], "b: its frame waits for that of a, so it needs an id other than 1"],
  [[{ serial: "kitchen", program: resting(1) }], 'must be 12 hexadecimal digits, but is "kitchen"'],
])("refuses files that could not work: %#", (programs, message) => {
  expect(() => setUp(...programs)).toThrow(message);
});

it("says what Violet's programs mean by a value", () => {
  expect([0, 1, 5, 6, 0x8b05, 0x9010, 0x9100, 0x8080].map(readSent)).toEqual([
    undefined,
    { type: "double-click" },
    { type: "pause" },
    undefined,
    { type: "ears", left: 11, right: 5 },
    { type: "ears", left: 16, right: 16 },
    undefined,
    undefined,
  ]);
});
