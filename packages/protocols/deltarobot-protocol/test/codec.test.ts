import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectSameBytes, hex, thrownBy } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { decodeInChunks, expectAnyChunking } from "#testing/streams";
import { createDecoder, encode, EncodeError, OPCODES } from "../src/index.js";

const record = (fields) => fc.record(fields, { noNullPrototype: true });
const three = (item) => fc.tuple(item, item, item);
const finite = fc.float({ noNaN: true, noDefaultInfinity: true });
const answers = record({
  type: fc.constantFrom("ack", "nack"),
  opcode: fc.constantFrom(..."HMC$:\xff"),
});
const MESSAGES = {
  host: fc.oneof(
    answers,
    record({ type: fc.constantFrom("home", "status", "cancel") }),
    record({ type: fc.constant("move"), position: three(finite) }),
  ),
  device: fc.oneof(
    answers,
    record({ type: fc.constantFrom("homed", "moved", "failed") }),
    record({
      type: fc.constant("report"),
      layout: fc.constantFrom("document", "firmware"),
      state: fc.constantFrom("idle", "homing", "moving", "error"),
      stops: three(fc.boolean()),
      position: three(fc.oneof(finite, fc.constant(NaN))),
    }),
  ),
};

const decode = (from, bytes) => decodeInChunks(createDecoder(from), bytes);
const join = (messages) => Buffer.concat(messages.map((message) => encode(message)));
const summarize = (events) => events.map(({ type, code }) => code ?? type).join(" ");

it.each(["host", "device"])("reads back what the %s sends, in any chunks", (from) => {
  const lists = fc.array(MESSAGES[from], { minLength: 1 });
  fc.assert(
    fc.property(lists, (messages) => void expect(decode(from, join(messages))).toEqual(messages)),
  );
  expectAnyChunking(() => createDecoder(from), damaged(lists.map(join)));
});

it.each([
  ["24", "opcode home"],
  ["24 48", "too-long noise home"],
  ["24 48 00 00 3a", "checksum noise home"],
  ["24 48 00 a6 21", "terminator noise home"],
  ["24 4d 0c 00", "truncated noise home"],
  ["24 4d 00 ab 3a", "length home"],
  ["24 68 00 c6 3a", "direction home"],
])("finds the frame after %s", (before, events) => {
  expect(summarize(decode("host", hex(`${before} 24 48 00 a6 3a`)))).toBe(events);
});

it.each([
  [{ type: "move", position: [0, NaN, 0] }, "position[1]"],
  [{ type: "move", position: [1e39, 0, 0] }, "position[0]"],
  [{ type: "move", position: [0, 0, "1"] }, "position[2]"],
  [{ type: "move", position: [0, 0] }, "position"],
  [{ type: "ack", opcode: "HM" }, "opcode"],
  [{ type: "home", extra: new Uint8Array(33) }, "extra"],
  [{ type: "homed" }, "type"],
])("refuses the host's %j by name", (message, path) => {
  const error = thrownBy(() => encode(message, "host"));
  expect([error instanceof EncodeError, error.path]).toEqual([true, path]);
});

describeWith(["VM_CORPUS"], "the reference library", () => {
  const { frames, streams } = JSON.parse(
    readFileSync(corpusPath("deltarobot/vectors.json"), "utf8"),
  );

  it.each(frames)("writes $name as we do", ({ opcode, frame, meaning = {}, layout }) => {
    const [message, ...others] = decode(
      opcode === opcode.toUpperCase() ? "host" : "device",
      hex(frame),
    );
    expect([OPCODES[message.type][0], others]).toEqual([opcode, []]);
    const { da, db, dc, acked, nacked, ...fields } = meaning;
    expect(message).toMatchObject({
      ...fields,
      ...(layout && { layout }),
      ...(da !== undefined && { position: [da, db, dc].map(Number) }),
      ...((acked ?? nacked) && { opcode: acked ?? nacked }),
    });
    expectSameBytes(encode(message), hex(frame));
  });

  /** It does not look inside a frame that it has rejected, so it loses these. */
  const LOST = {
    "doubled start marker loses the frame": "H",
    "cut-off frame swallows the frames after it": "HA",
  };

  it.each(streams)("reads no frame that we miss in $name", ({ name, steps }) => {
    const decoder = createDecoder("host");
    const ours = steps
      .flatMap(({ feed }) => decoder.push(hex(feed)))
      .filter(({ type }) => type !== "error");
    const theirs = steps.flatMap((step) => step.frames.map(({ opcode }) => opcode));
    expect(ours.map(({ type }) => OPCODES[type][0]).join("")).toBe(
      (LOST[name] ?? "") + theirs.join(""),
    );
  });
});
