import { readFileSync } from "node:fs";
import { decodeLatin1 } from "@vm/binary";
import { FrameDecoder, linkTo, memoryPair, sleep, VirtualClock } from "@vm/link";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex, utf8 } from "#testing/bytes";
import { formatEntry, formatHeader, readRecording, Relay, replay } from "../src/recording.js";
import { Switchboard, Transcript } from "../src/recording.js";
import { framing, shouter } from "./toy.js";

const codec = { createDecoder: () => new FrameDecoder(framing) };
const HEADER = formatHeader({ system: "toy", options: {} });

/** Entries from lines such as "10 host <a>", "20 device end" and "30 stop". */
function entriesOf(...lines) {
  const entries = lines.map((line) => {
    const [at, from, text] = line.split(" ");
    const time = Number(at);
    if (from === "stop") return { time, type: "stop" };
    if (text === "end") return { time, type: "end", connection: 1, from };
    return { time, type: "data", connection: 1, from, bytes: utf8(text) };
  });
  return [{ time: 0, type: "open", connection: 1 }, ...entries];
}

async function readAll(link) {
  const chunks = [];
  for (let bytes = await link.read(); bytes; bytes = await link.read()) chunks.push(bytes);
  return new Uint8Array(Buffer.concat(chunks));
}

function relayed() {
  const clock = new VirtualClock();
  const entries = [];
  const relay = new Relay({ clock, onEntry: (entry) => entries.push(entry) });
  const [[host, hostSide], [device, deviceSide]] = [memoryPair(), memoryPair()];
  return { clock, entries, relay, host, device, joined: relay.join(hostSide, deviceSide) };
}

describe("a relay", () => {
  it("passes any bytes on unchanged, and its recording has them all", async () => {
    const chunks = fc.array(fc.uint8Array({ minLength: 1 }), { maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(chunks, chunks, async (requests, answers) => {
        const { entries, host, device, joined } = relayed();
        for (const bytes of requests) await host.write(bytes);
        await host.end();
        expect(await readAll(device)).toEqual(new Uint8Array(Buffer.concat(requests)));
        // The host has only half closed, so it still hears the device.
        for (const bytes of answers) await device.write(bytes);
        await device.close();
        expect(await readAll(host)).toEqual(new Uint8Array(Buffer.concat(answers)));
        await joined;
        const stored = readRecording(HEADER + entries.map(formatEntry).join("")).entries;
        expect(stored).toEqual(entries);
        expect(stored.flatMap(({ bytes }) => bytes ?? [])).toEqual([...requests, ...answers]);
      }),
    );
  });

  it("reads no more than the other side takes", async () => {
    const { clock, entries, relay, host } = relayed();
    for (let count = 0; count < 100; count++) host.write(new Uint8Array(50_000)).catch(() => {});
    await clock.run(sleep(clock, 1000));
    expect(entries.filter(({ type }) => type === "data")).toHaveLength(2);
    await clock.run(relay.stop());
    expect(entries.at(-1)).toEqual({ time: 1000, type: "stop" });
  });

  it("says which side has failed and why, and hangs up on the other", async () => {
    const entries = [];
    const [host, hostSide] = memoryPair();
    const broken = { read: () => Promise.reject(new Error("unplugged")), close: async () => {} };
    await new Relay({ onEntry: (entry) => entries.push(entry) }).join(hostSide, broken);
    expect(entries.slice(1)).toMatchObject([
      { type: "end", from: "device", reason: "unplugged" },
      { type: "close" },
    ]);
    expect(await host.read()).toBeUndefined();
  });

  it("passes on nothing that it could not report", async () => {
    const [[host, hostSide], [device, deviceSide]] = [memoryPair(), memoryPair()];
    const onEntry = ({ type }) => expect(type).not.toBe("data");
    await host.write(utf8("<a>"));
    await expect(new Relay({ onEntry }).join(hostSide, deviceSide)).rejects.toThrow("data");
    expect(await device.read()).toBeUndefined();
  });
});

it("gives hosts turns at a switchboard, and turns one away while another is sending", async () => {
  const clock = new VirtualClock();
  const switchboard = new Switchboard(clock);
  const joined = new Relay({ onEntry() {} }).join(switchboard, linkTo(shouter));
  const [first, second, third] = [memoryPair(), memoryPair(), memoryPair()];
  expect(await switchboard.admit(first[1])).toBe(true);
  expect(await clock.run(switchboard.admit(second[1]))).toBe(false);
  expect(await second[0].read()).toBeUndefined();
  await first[0].write(utf8("<a>"));
  await first[0].end();
  expect(await first[0].read()).toEqual(utf8("<A>"));
  expect(await clock.run(switchboard.admit(third[1]))).toBe(true);
  expect(await first[0].read()).toBeUndefined();
  await third[0].write(utf8("<bye>"));
  expect(await readAll(third[0])).toEqual(utf8("<BYE>"));
  await joined;
});

it("transcribes each side by itself, and what is left at the stop", () => {
  const transcript = new Transcript(codec);
  const entries = entriesOf("1 host <a", "2 device <B>?", "3 host b><c", "4 stop");
  const remarks = entries.flatMap((entry) => transcript.push(entry));
  expect(
    remarks.map(({ time, from, message }) => [time, from, message.code ?? message.type]),
  ).toEqual([
    [2, "device", "B"],
    [3, "host", "ab"],
    [4, "host", "truncated"],
    [4, "device", "noise"],
  ]);
});

describe("a recording's file", () => {
  const OPEN = '{"time":5,"type":"open","connection":1}\n';
  const data = (changes) =>
    `${JSON.stringify({ time: 6, type: "data", connection: 1, from: "host", bytes: "00", ...changes })}\n`;

  it("opens in version 1", () => {
    const text = readFileSync(new URL("stored/recording.1.jsonl", import.meta.url), "utf8");
    const { system, options, entries } = readRecording(text);
    expect([system, options]).toEqual(["flipdots", { width: 28, height: 7 }]);
    expect(entries.map(({ type }) => type).join(" ")).toBe(
      "open data data data end end close stop",
    );
    expect(entries[3]).toMatchObject({ from: "device", bytes: hex("0000001c 00000007") });
    expect(readRecording(`\ufeff${text.replaceAll("\n", "\r\n")}`).entries).toEqual(entries);
  });

  it.each([
    ["", "the recording is empty"],
    ["PCNE", "line 1: this is not a recording"],
    [HEADER.replace(":1", ":2"), "line 1: the recording has version 2, and this release reads up"],
    [HEADER.replace(":1", ':"1"'), 'line 1: in version: expected 1, found "1"'],
    [HEADER.replace("{}", "[]"), "line 1: in options: expected an object"],
    [HEADER + OPEN + data().slice(0, -9), "line 3: the line is cut short"],
    [HEADER + OPEN + data({ bytes: "0g" }), "line 3: in bytes: expected pairs"],
    [HEADER + OPEN + data({ time: 4 }), "line 3: in time: expected a number from 5, found 4"],
    [HEADER + OPEN + data({ from: "Host" }), "line 3: in from: expected host or device"],
    [HEADER + OPEN + data({ type: "pause" }), "line 3: in type: expected open or data"],
    [HEADER + OPEN + data({ byte: "00" }), 'line 3: the line cannot have the key "byte"'],
    [HEADER + data(), "line 2: in connection: expected the number of one that is open"],
    [HEADER + OPEN + OPEN, "line 3: in connection: expected 2, found 1"],
    [
      HEADER + OPEN + data({ type: "end", bytes: undefined }) + data(),
      "line 4: the host has ended",
    ],
    [`${HEADER}{"time":1,"type":"stop"}\n${OPEN}`, "line 3: the recording goes on after its stop"],
  ])("is refused when damaged (%#)", (text, message) => {
    expect(() => readRecording(text)).toThrow(message);
  });
});

describe("a replay", () => {
  const TALK = entriesOf(
    ...["0 host <a>", "1 device <A>", "500 host <b>", "501 device <B>"],
    ...["900 host end", "901 device end", "5000 stop"],
  );

  /** Plays to a device that does `answers[text](host, clock)` for each chunk, or sends that text. */
  function play(entries, answers, options = {}) {
    const clock = new VirtualClock();
    const connect = (host) => ({
      write(bytes) {
        const answer = answers[decodeLatin1(bytes)] ?? "";
        const say = (text, delay = 0) => clock.after(delay, () => host.write(utf8(text)));
        if (typeof answer === "string") host.write(utf8(answer));
        else answer({ say, clock, hangUp: () => host.close() });
      },
      close() {},
    });
    const settings = { ...codec, clock, connect: () => linkTo({ connect }), ...options };
    return clock.run(replay({ entries }, settings));
  }

  const RIGHT = { "<a>": "<A>", "<b>": "<B>" };

  it("compares messages, however they are cut or padded, and waits for a slow one", async () => {
    const slow = ({ say }) => [say(" <", 100), say("A> ", 1900)];
    expect(await play(TALK, { ...RIGHT, "<a>": slow })).toEqual({ matched: 2, outside: [] });
  });

  it("keeps the host's pause after an answer that is late", async () => {
    const times = [];
    const after = (text, delay) => (device) => [
      times.push(device.clock.now()),
      device.say(text, delay),
    ];
    await play(TALK, { "<a>": after("<A>", 1001), "<b>": after("<B>", 0) });
    expect(times).toEqual([0, 1500]);
  });

  it.each([
    ["wrong", { "<b>": "<X>" }, { expected: { type: "B" }, actual: { type: "X" }, time: 501 }],
    ["wrong", { "<b>": "?<B>" }, { actual: { code: "noise" } }],
    ["wrong", { "<b>": "<B" }, { actual: { code: "truncated" } }],
    ["wrong", { "<a>": "<A><A>" }, { expected: { type: "B" }, actual: { type: "A" } }],
    ["missing", { "<a>": "" }, { after: { type: "a" }, expected: { type: "A" } }],
    ["extra", { "<b>": "<B><B>" }, { after: { type: "b" }, actual: { type: "B" } }],
    ["extra", { "<b>": "<B>?" }, { actual: { code: "noise" } }],
    ["hang-up", { "<a>": ({ hangUp }) => hangUp() }, { expected: { type: "A" } }],
    ["hang-up", { "<b>": ({ say, clock, hangUp }) => [say("<B>"), clock.after(9, hangUp)] }, {}],
  ])("finds what is %s (%#)", async (kind, answers, details) => {
    const { difference } = await play(TALK, { ...RIGHT, ...answers });
    expect(difference).toMatchObject({ kind, connection: 1, ...details });
  });

  it("wants a hang-up where the recorded device hung up", async () => {
    const entries = entriesOf("0 host <a>", "1 device end", "2 host <b>", "3 host end");
    expect((await play(entries, {})).difference.kind).toBe("no-hang-up");
    expect((await play(entries, { "<a>": ({ hangUp }) => hangUp() })).difference).toBeUndefined();
  });

  it("allows an answer that was on its way when the recording stopped, and no later one", async () => {
    const stoppedAt = (time) =>
      entriesOf("0 host <a>", "1 device <A>", "9 host <b>", `${time} stop`);
    expect((await play(stoppedAt(10), RIGHT)).difference).toBeUndefined();
    expect((await play(stoppedAt(500), RIGHT)).difference.kind).toBe("extra");
    expect((await play(stoppedAt(10), { "<a>": "<A><A>" })).difference.kind).toBe("extra");
  });

  it("lets a notice pass an answer, and counts what came from outside", async () => {
    const kinds = { N: "notice", O: "outside" };
    const createSieve = () => (message) => [{ kind: kinds[message.type] ?? "answer" }];
    const entries = entriesOf("0 host <a>", "1 device <O><N><A>", "500 stop");
    const playing = (answer) => play(entries, { "<a>": answer }, { createSieve });
    expect(await playing("<A><N>")).toEqual({ matched: 2, outside: [{ type: "O" }] });
    expect((await playing("<O><A>")).difference.kind).toBe("missing");
    expect((await playing("<N><A><N>")).difference.kind).toBe("extra");
  });

  it("refuses a recording in which no host speaks", async () => {
    for (const entries of [[], entriesOf("1 device <A>", "2 stop")]) {
      await expect(play(entries, {})).rejects.toThrow("no host sends anything");
    }
  });

  it("ends in a verdict or a refusal, whatever is changed in the file", async () => {
    const text = HEADER + TALK.map(formatEntry).join("");
    const outcomes = new Set();
    const edit = fc.tuple(fc.nat(text.length), fc.nat(2), fc.constantFrom(...'0129ce-"{,\n', ""));
    await fc.assert(
      fc.asyncProperty(edit, async ([at, length, inserted]) => {
        const changed = text.slice(0, at) + inserted + text.slice(at + length);
        const playing = async () => play(readRecording(changed).entries, RIGHT);
        outcomes.add(
          await playing().then(
            () => "verdict",
            ({ name }) => name,
          ),
        );
      }),
    );
    expect(outcomes).toEqual(new Set(["verdict", "RecordingError"]));
  });

  it("gives up on a device that takes no bytes", async () => {
    const entries = entriesOf(`0 host ${"x".repeat(100_000)}`);
    const connect = () => memoryPair()[0];
    await expect(play(entries, {}, { connect })).rejects.toThrow("for the device to take");
  });
});
