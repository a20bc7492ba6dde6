import { readFileSync } from "node:fs";
import { VirtualClock } from "@vm/link";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, thrownBy, utf8 } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { decodeInChunks, expectAnyChunking } from "#testing/streams";
import { createDecoder, encode, Simulator } from "../src/index.js";

const decode = (from, text) => decodeInChunks(createDecoder(from), utf8(text));
const wireOf = (message) => Buffer.from(encode(message)).toString();
const summarize = (events) =>
  events.map(({ type, code }) => (type === "error" ? code : type)).join(" ");

const TWO = "(0[1-9]|10)";
const LEVEL = "([01]\\d\\d|2[0-4]\\d|25[0-5])";
const COIL = `[0-7]${TWO}`;
const DRIVE = "[01]\\d\\d\\d{4}[0-4]\\d\\d";
const pixels = (letter, size) =>
  `P${letter}W[0-3][1-8]${TWO}[0-3]${LEVEL}{${2 * size}}[0-3]\\d{3}|P${letter}C[0-3][1-8]${TWO}${LEVEL}{${size}}[0-3]\\d{3}|` +
  `P${letter}B[0-3][1-8]${TWO}02[0-3]\\d{3}${LEVEL}{${2 * size}}|P${letter}A[0-3][1-8]${LEVEL}{${size}}`;

/** The document's field tables, as patterns. */
const WIRES = {
  host: `PCN|PRS|PW[FD]|P(CB|SA)[0-7]|PWS\\d{4}|PCC${COIL}${DRIVE}|P(CP|CH|CR|HD)${COIL}|PHR${COIL}[1-5]([0-2]\\d[01]){2}\\d{3}${DRIVE}|PSC[0-7]1[1-4](1\\d|[01]\\d\\d)|PLS[0-3]${TWO}[01]|PLO[0-3][01]|${pixels("L", 3)}|${pixels("W", 4)}`,
  device: `PCNF[1-9]\\d{1,2}H\\d|PCB[0-7](N|XF1\\dH\\d(P[YN])?|LF1\\dH\\d(RGBW?)?)|PRS(N|[0-7][XL])?|PSA[0-7][01]{35}|PSW[0-7]${TWO}[01]|PXX\\d{4}|P(WT|WD|CP|WB)`,
};

it.each(["host", "device"])(
  "writes back whatever the %s can send, and reads it in any chunks",
  (from) => {
    const streams = fc
      .array(fc.stringMatching(new RegExp(`^(${WIRES[from]})E$`)), { minLength: 1 })
      .map((wires) => wires.join(""));
    fc.assert(
      fc.property(
        streams,
        (text) => void expect(decode(from, text).map(wireOf).join("")).toBe(text),
      ),
    );
    expectAnyChunking(() => createDecoder(from), damaged(streams.map(utf8)));
  },
);

it.each([
  ["\r\nE ", "reset"],
  ["xyz", "noise reset"],
  ["PCP10", "truncated reset"],
  ["PZZ1E", "opcode reset"],
  ["PCP111E", "arguments reset"],
  [`PLB${"0".repeat(778)}`, "too-long noise reset"],
])("finds the message after garbage %#", (garbage, events) => {
  expect(summarize(decode("host", `${garbage}PRSE`))).toBe(events);
  expectAnyChunking(() => createDecoder("host"), fc.constant(utf8(`${garbage}PRSE`)));
});

it("says what is wrong with a payload", () => {
  expect(decode("host", "PCP111EPCP1E").map(({ message }) => message)).toEqual([
    'PCP: coil must be 1 to 10, but is "11"',
    "PCP: its payload has 1 characters, but needs 3",
  ]);
});

const PIXELS = {
  type: "set-pixels",
  address: 0,
  group: 1,
  firstLed: 63,
  fadeMs: 0,
  colours: [[1, 2, 3]],
};

it.each([
  [{ type: "pulse-coil", address: 0, coil: 11 }, "coil"],
  [{ type: "pulse-coil", address: 0, coil: 1, pulseMs: 10 }, "pulseMs"],
  [{ type: "set-led", address: 4, led: 1, on: true }, "address"],
  [{ type: "set-led", address: 0, led: 1, on: "yes" }, "on"],
  [{ type: "set-servo", address: 0, servo: 11, position: 28 }, "position"],
  [{ ...PIXELS, fadeMs: 15 }, "fadeMs"],
  [{ ...PIXELS, colours: [[1, 2, 256]] }, "colours[0][2]"],
  [
    {
      ...PIXELS,
      colours: [
        [1, 2, 3],
        [1, 2, 3, 4],
      ],
    },
    "colours[1]",
  ],
  [{ ...PIXELS, colours: Array(3).fill([1, 2, 3]) }, "colours"],
  [{ type: "watchdog-timeout" }, "type"],
])("refuses the host's %j by name", (message, path) => {
  expect(thrownBy(() => encode(message, "host"))).toMatchObject({ name: "EncodeError", path });
});

describeWith(["VM_CORPUS"], "the recorded messages", () => {
  const read = (name) => readFileSync(corpusPath("pkone", name), "utf8");
  const { specExamples, specMalformed, mpf } = JSON.parse(read("vectors.json"));
  const sideOf = ({ from }) => (from === "host" ? "host" : "device");

  /** A message's values in the order and the units of the wire, as the vectors have them. */
  function valuesOf({ type, ...fields }) {
    return Object.entries(fields).flatMap(([key, value]) => {
      if (key === "opcode" || key === "digits") return [];
      if (key === "animation") return ["off", "on", "blink", "fade"].indexOf(value);
      if (key === "fadeMs")
        return type === "set-pixels" ? [fields.colours.length, value / 10] : value / 10;
      if (key === "timeMs") return value / 10;
      return key === "leds" ? value.toUpperCase() : [value].flat(2);
    });
  }

  const corrected = specMalformed.map(({ from, corrected: wire, correctedFields: fields }) => ({
    from,
    wire,
    fields,
  }));

  it.each([...specExamples, ...mpf, ...corrected])("$wire is read and written", (vector) => {
    const [message, ...others] = decode(sideOf(vector), vector.wire);
    const plain = (values) =>
      values
        .filter((value) => value !== null)
        .map((value) => (typeof value === "boolean" ? Number(value) : value));
    expect(plain(valuesOf(message))).toEqual(plain(Object.values(vector.fields).flat(2)));
    expect([wireOf(message), others]).toEqual([vector.wire, []]);
  });

  it.each(specMalformed)("$wire is refused with its reason", (vector) => {
    // The vectors count a reply's switches without the address before them.
    const [has, needs] = vector.problem
      .match(/\d+/g)
      .map((count) => Number(count) + Number(vector.wire.startsWith("PSA")));
    expect(decode(sideOf(vector), vector.wire)).toMatchObject([
      {
        code: "arguments",
        message: expect.stringContaining(`has ${has} characters, but needs ${needs}`),
      },
    ]);
  });

  it.each([
    ["startup-mpf.txt", "mpf"],
    ["startup-mpf-pr1588.txt", "document"],
  ])("%s replays", (name, dialect) => {
    const extension = { kind: "extension", hardware: 2 };
    const lightshow = { kind: "lightshow", firmware: "1.0" };
    const boards = [
      extension,
      { ...extension, power48v: false },
      lightshow,
      { ...lightshow, leds: "rgbw" },
    ].map((board, address) => ({ ...board, address }));
    const [clock, heard, expected] = [new VirtualClock(), [], []];
    const nano = new Simulator({ dialect, boards, clock });
    for (const [address, number] of [
      [0, 1],
      [0, 2],
      [1, 3],
      [1, 4],
    ])
      nano.setSwitch(address, number, true);
    const port = nano.connect({ write: (bytes) => heard.push(Buffer.from(bytes).toString()) });

    for (const [, time, arrow, wire] of read(name).matchAll(/^([\d.]+) ([<>]) (\w+)/gm)) {
      clock.advance(1000 * time - clock.now());
      const [message] = decode(arrow === ">" ? "host" : "device", wire);
      if (arrow === ">") port.write(utf8(wire));
      if (message.type === "switch")
        nano.setSwitch(message.address, message.switch, message.active);
      // The recording's stand-in sent an error and a time-out of its own accord, to see what the host does.
      if (arrow === "<" && !["failure", "watchdog-timeout"].includes(message.type))
        expected.push(wire);
    }
    expect(heard).toEqual(expected);
    expect(heard.length).toBeGreaterThan(25);
  });
});
