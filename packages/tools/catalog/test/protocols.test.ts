import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { VirtualClock } from "@vm/link";
import { describe, expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { describeIgnored, findSystem, guessSide, identifyCapture, SYSTEMS } from "../src/index.js";

const PROTOCOLS = SYSTEMS.filter(({ capabilities }) => capabilities.includes("decode"));
const SIDES = ["host", "device"];
const load = async (id) => (await findSystem(id).load()).protocol;

describe.each(PROTOCOLS)("the shapes of $id", ({ id }) => {
  it.each(SIDES)("have every type that the %s's encoder takes", async (from) => {
    const protocol = await load(id);
    const { reason } = thrownBy(() => protocol.encode({ type: "?" }, from, {}));
    const types = protocol.describeMessages(from, {}).map(({ type }) => type);
    expect(types.toSorted()).toEqual(/one of (.*), found/.exec(reason)[1].split(", ").sort());
  });

  it.each(SIDES)("have the ranges that the %s's encoder has", async (from) => {
    const protocol = await load(id);
    for (const { example, fields } of protocol.describeMessages(from, {})) {
      const takes = (changes) => {
        try {
          return protocol.encode({ ...example, ...changes }, from, {}).length > 0;
        } catch (error) {
          if (error.name !== "EncodeError") throw error;
          return false;
        }
      };
      expect(takes({}), example.type).toBe(true);
      for (const { name, value, isOptional } of fields) {
        const where = `${example.type}.${name}`;
        expect(takes({ [name]: undefined }), where).toBe(Boolean(isOptional));
        if (value.kind !== "integer" && value.kind !== "bytes") continue;
        const { min, max, step = 1 } = value;
        const make = (n) => (value.kind === "bytes" && n >= 0 ? new Uint8Array(n) : n);
        // These have their widest range only beside another field.
        const others = { "set-servo": { digits: 3 }, "reset-done": { kind: "extension" } }[
          example.type
        ] ?? { width: example.width && 1, height: example.height && 1 };
        const verdicts = [min - step, min, max, max + step].map((n) =>
          takes({ ...others, [name]: make(n) }),
        );
        expect(verdicts, where).toEqual([false, true, true, false]);
      }
    }
  });
});

it("merges the variants of a PKONE message into one shape", async () => {
  const shapes = (await load("pkone")).describeMessages("device", {});
  expect(shapes.find(({ type }) => type === "board").fields).toEqual([
    { name: "address", value: { kind: "integer", min: 0, max: 7 } },
    { name: "firmware", value: { kind: "text" } },
    { name: "hardware", value: { kind: "integer", min: 0, max: 999_999 } },
    { name: "kind", value: { kind: "choice", values: ["extension", "lightshow"] } },
    { name: "power48v", value: { kind: "choice", values: [true, false] }, isOptional: true },
    { name: "leds", value: { kind: "choice", values: ["rgbw", "rgb"] }, isOptional: true },
  ]);
});

/** Plays bytes, messages, inputs in a list, and waits in milliseconds, and then hangs up. */
async function play(id, options, steps) {
  const [protocol, clock, reasons, replies] = [await load(id), new VirtualClock(), [], []];
  const simulation = protocol.simulate(clock, options);
  simulation.onIgnored((ignored) => reasons.push(describeIgnored(ignored)));
  const decoder = protocol.createDecoder("device", options);
  const port = simulation.device.connect({
    write: (bytes) => replies.push(...decoder.push(bytes)),
    close() {},
  });
  for (const step of steps) {
    if (typeof step === "number") clock.advance(step);
    else if (Array.isArray(step)) simulation.apply(step[0]);
    else if (typeof step === "string") port.write(id === "pkone" ? utf8(step) : hex(step));
    else port.write(protocol.encode(step, "host", options));
  }
  port.close();
  return { simulation, reasons, replies };
}

const COIL = "PCC0010309920100E";
const [HOME, MOVE] = [{ type: "home" }, { type: "move", position: [1, 2, 3] }];
const UID = { type: "uid", uid: "a" };
const DOWNLOAD = { type: "download", address: 16, size: 2 };
const block = (size) => ({ type: "send-data", data: new Uint8Array(size) });
const FAULT = [{ type: "set-memory-fault", active: true }];

it.each([
  ["pkone", {}, ["PCP001E"], /^refused pulse-coil: coil 1 has no settings/],
  ["pkone", {}, [COIL, "PCP001E", 10, "PCH001E"], /^ignored hold-coil: .* middle of a pulse/],
  ["pkone", {}, [COIL, "PCP001E", 50, "PCP001E"], /^ignored pulse-coil: .* for 80 ms more/],
  ["pkone", {}, [COIL, "PCH001E", 500, "PCP001E"], /^ignored pulse-coil: coil 1 is being held/],
  ["pkone", {}, ["PCC0010009920100E", "PCP001E"], /^ignored pulse-coil: .* no power/],
  ["pkone", {}, ["PCR001E"], /^ignored release-coil: coil 1 is not being held/],
  ["pkone", {}, ["PWDE"], /^ignored feed-watchdog: the watchdog is not running/],
  ["pkone", {}, ["PCB5E"], /^ignored get-board: no board has the address 5/],
  ["pkone", {}, ["PCP501E"], /^refused pulse-coil: no board has the address 5/],
  ["pkone", {}, ["PCP101E"], /^refused pulse-coil: .* Lightshow, which has no coils/],
  ["pkone", {}, ["PSA1E"], /^refused get-switches: .* no switches/],
  ["pkone", {}, ["PLS0011E"], /^refused set-led: .* Extension/],
  ["pkone", { boards: "rgbw" }, ["PLA01000000000E"], /^refused fill-pixels: .* 4 numbers/],
  ["pkone", {}, ["PCP011E"], /^refused 7 bytes: PCP: coil must be 1 to 10/],
  ["pkone", {}, ["PCN"], /^ignored 3 bytes: the frame is cut short/],
  ["deltarobot", {}, [HOME, 999, MOVE], /^refused move: .* until homing has ended/],
  ["deltarobot", {}, [[{ type: "fail" }], HOME], /^refused home: .* error state/],
  ["deltarobot", {}, [{ type: "ack", opcode: "s" }], /^ignored ack: /],
  ["deltarobot", {}, ["24 4d 00 ab 3a"], /^refused 5 bytes: "move" cannot have 0 bytes/],
  ["deltarobot", {}, ["24 68 00 c6 3a"], /^ignored 5 bytes: only the device sends/],
  ["flipdots", {}, [{ type: "get-resolution" }], /^ignored get-resolution: .* after its uid/],
  ["flipdots", { width: 28 }, [UID, { type: "dark", x: 28, y: 0 }], /^ignored dark: .* 0 to 27/],
  ["flipdots", { uid: ["b"] }, [UID], /^refused uid: .* not on the driver's list/],
  ["flipdots", {}, [UID, "03 07 00000000 00000000"], /^ignored 10 bytes: 7 is no colour/],
  ["flipdots", {}, [UID, "04 01 01"], /^ignored 3 bytes: the frame is cut short/],
  ["serial-loader", {}, [block(1)], /^ignored send-data: no download .* invalid-address/],
  ["serial-loader", {}, [DOWNLOAD, block(3)], /3 bytes, but the download has room for 2/],
  ["serial-loader", {}, [DOWNLOAD, [{ type: "reset" }], block(1)], /no download is waiting/],
  ["serial-loader", {}, [DOWNLOAD, FAULT, block(1)], /at 0x10 is faulty.* memory-failure/],
  ["serial-loader", { memorySize: 17 }, [DOWNLOAD], /0x11 is outside the memory, 0x0 to 0x10/],
  ["serial-loader", {}, [{ type: "run" }], /^ignored run: .* no address/],
  ["serial-loader", { dialect: "course" }, ["03 77 77"], /^refused packet: 0x77 is no command/],
  ["serial-loader", {}, ["03 21 20"], /^refused 3 bytes: the checksum is 33/],
  ["serial-loader", { dialect: "ti" }, [block(80)], /^ignored send-data: .* more than 80/],
  ["serial-loader", { dialect: "ti" }, ["03 23 23 03"], /waits for an ack after each status/],
])("%s with %j says why it does not obey %j", async (id, options, steps, reason) => {
  expect((await play(id, options, steps)).reasons).toEqual([expect.stringMatching(reason)]);
});

it.each([
  ["pkone", [COIL, "PWS1000E", "PCH001E", 200, "PWDE", "PCR001E", "PSA0E"]],
  ["deltarobot", [HOME, 1000, MOVE, { type: "status" }, { type: "cancel" }]],
  ["flipdots", [UID, { type: "light", x: 55, y: 13 }]],
  ["serial-loader", ["09 00", [{ type: "reset" }], DOWNLOAD, block(2), { type: "get-status" }]],
])("%s has nothing to say against what it obeys", async (id, steps) => {
  expect((await play(id, {}, steps)).reasons).toEqual([]);
});

it("reports a pressed switch to the host", async () => {
  const press = { type: "set-switch", address: 0, switch: 7, active: true };
  expect((await play("pkone", {}, [[press]])).replies).toEqual([{ ...press, type: "switch" }]);
  const hold = { type: "set-stop", arm: 1, active: true };
  const { replies } = await play("deltarobot", {}, [[hold], { type: "status" }]);
  expect(replies).toMatchObject([{ stops: [false, true, false] }]);
});

it.each(["pkone", "deltarobot", "serial-loader"])("turns each switch of %s over", async (id) => {
  const { simulation } = await play(id, {}, []);
  const switches = () =>
    simulation.controls().flatMap(({ controls }) => controls.filter((each) => "isOn" in each));
  for (const [index, { input }] of switches().entries()) {
    simulation.apply(JSON.parse(JSON.stringify(input)));
    expect(switches().map(({ isOn }) => isOn)).toEqual(switches().map((_, at) => at === index));
    simulation.apply(switches()[index].input);
  }
  expect(switches().map(({ isOn }) => isOn)).toContain(false);
});

it.each([
  ["pkone", { type: "set-switch", address: 0, switch: 36, active: true }, /switch/],
  ["pkone", { type: "set-switch", address: 1, switch: 1, active: true }, /address 1/],
  ["pkone", { type: "set-switch", address: 0, switch: 1, active: 1 }, /active/],
  ["pkone", { type: "switch" }, /one of set-switch/],
  ["deltarobot", { type: "set-stop", arm: 3, active: true }, /arm: expected one of 0, 1, 2/],
  ["serial-loader", { type: "reset", hard: true }, /hard/],
])("%s refuses the input %j", async (id, input, reason) => {
  await expect(play(id, {}, [[input]])).rejects.toThrow(reason);
});

it.each([
  ["pkone", "host", utf8("PCNEPRSEPCB0E")],
  ["pkone", "device", utf8("PCNF11H1E\r\nPRSE\r\n")],
  ["deltarobot", "host", hex("24 53 00 b1 3a ff 24 48 00 a6 3a")],
  ["deltarobot", "device", hex("24 41 01 48 e8 3a")],
  ["flipdots", "host", hex("05 0002 6869 06 00 0000000c 00000005")],
  ["serial-loader", "host", hex("03 20 20 03 23 23 cc")],
  ["serial-loader", "device", hex("00 cc 03 40 40")],
])("knows a capture of %s from the %s, as bytes and as text", async (id, from, bytes) => {
  const written = Array.from(bytes, (byte) => `0x${byte.toString(16)}`).join(", ");
  for (const file of [bytes, utf8(written), Buffer.from(`\ufeff${written}`, "utf16le")])
    expect((await identifyCapture(file))?.id).toBe(id);
  expect(guessSide(await load(id), bytes, {})).toBe(from);
});

it.each([
  ["zeros", new Uint8Array(9000)],
  ["small numbers", new Uint8Array(Uint32Array.from({ length: 999 }, (_, n) => n % 7).buffer)],
  ["prose", utf8("PRESS THE BUTTON, and send PCNE to the board")],
  ["a checksum", utf8("d41d8cd98f00b204e9800998ecf8427e\n")],
  ["a broken dump", utf8("0000000 01 02\n0000009 03\n")],
  ["nothing", new Uint8Array()],
])("takes %s for no capture", async (_, bytes) => {
  expect(await identifyCapture(bytes)).toBeUndefined();
});

describeWith(["VM_CORPUS"], "the corpus", () => {
  it("has no file that passes for a capture", async () => {
    const paths = readdirSync(corpusPath(), { recursive: true })
      .map((name) => join(corpusPath(), name))
      .filter((path) => statSync(path).isFile() && statSync(path).size < 2 ** 16);
    const claimed = [];
    for (const path of paths) if (await identifyCapture(readFileSync(path))) claimed.push(path);
    expect(paths.length).toBeGreaterThan(100);
    expect(claimed).toEqual([]);
  });

  it("has MPF start up with nothing ignored by the simulator", async () => {
    const text = readFileSync(corpusPath("pkone", "startup-mpf.txt"), "utf8");
    const sent = Array.from(text.matchAll(/^[\d.]+ > (.*)/gm), ([, message]) => message);
    const options = { dialect: "mpf", boards: "extension,extension,rgb,rgbw" };
    expect(sent.length).toBeGreaterThan(20);
    expect((await play("pkone", options, sent)).reasons).toEqual([]);
  });
});
