import { readFileSync } from "node:fs";
import { linkTo, VirtualClock } from "@vm/link";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectSameBytes, hex, thrownBy } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { decodeInChunks, expectAnyChunking } from "#testing/streams";
import { Client, createDecoder, encode, Simulator } from "../src/index.js";

const record = (type, fields) =>
  fc.record({ type: fc.constantFrom(...type.split(" ")), ...fields }, { noNullPrototype: true });
const u32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const block = fc
  .integer({ min: 1, max: 63 })
  .chain((words) => fc.uint8Array({ minLength: 4 * words, maxLength: 4 * words }));
const MESSAGES = {
  host: fc.oneof(
    record("ping reset").map((message) => [message]),
    fc.constant([{ type: "get-status" }, { type: "ack" }]),
    fc.tuple(record("download", { address: u32, size: u32 }), record("send-data", { data: block })),
    fc.tuple(record("run", { address: u32 })),
  ),
  device: fc.tuple(
    record("ack nak"),
    record("status", { status: fc.constantFrom("success", "memory-failure", 7, 0xcc) }),
  ),
};

const decode = (from, bytes, options) => decodeInChunks(createDecoder(from, options), bytes);

function repliesTo(text, options) {
  const replies = [];
  new Simulator(options).connect({ write: (bytes) => replies.push(bytes) }).write(hex(text));
  return Buffer.concat(replies).toString("hex");
}

it.each(
  ["host", "device"].flatMap((from) =>
    ["document", "ti", "course"].map((dialect) => [from, dialect]),
  ),
)("reads back what the %s of the %s sends, in any chunks", (from, dialect) => {
  const lists = fc
    .array(MESSAGES[from], { minLength: 1, maxLength: 4 })
    .map((groups) => groups.flat());
  const join = (messages) =>
    Buffer.concat(messages.map((message) => encode(message, from, { dialect })));
  fc.assert(
    fc.property(
      lists,
      (messages) => void expect(decode(from, join(messages), { dialect })).toEqual(messages),
    ),
  );
  expectAnyChunking(() => createDecoder(from, { dialect }), damaged(lists.map(join)));
});

it.each(["document", "ti", "course"])("loses no message of the %s to any stray byte", (dialect) => {
  const block = (length) => ({
    type: "send-data",
    data: Uint8Array.from({ length }, (_, at) => 7 * at),
  });
  const status = [{ type: "get-status" }, ...(dialect === "course" ? [] : [{ type: "ack" }])];
  const talks = {
    host: [
      { type: "ping" },
      ...status,
      { type: "download", address: 0x800, size: 300 },
      block(252),
      ...status,
      block(48),
      { type: "run", address: 0x800 },
    ],
    device: [{ type: "ack" }, { type: "status", status: "success" }, { type: "ack" }],
  };
  for (const [from, messages] of Object.entries(talks)) {
    const frames = messages.map((message) => encode(message, from, { dialect }));
    for (let at = 0; at < frames.length; at++) {
      for (let stray = 1; stray < 256; stray++) {
        // These are answers wherever one may stand, and nothing can tell that they are stray.
        if (stray === 0xcc || stray === 0x33) continue;
        const bytes = Buffer.concat(frames.toSpliced(at, 0, Uint8Array.of(stray)));
        const events = decode(from, bytes, { dialect });
        const kept = JSON.stringify(events.filter(({ type }) => type !== "error"));
        if (kept !== JSON.stringify(messages)) expect([from, at, stray, events]).toBe(messages);
        expect(events.length).toBe(messages.length + 1);
      }
    }
  }
});

it("gives the command after a stray byte at once, and finds none in a damaged block", () => {
  expect(createDecoder("host").push(hex("ff 032020"))).toMatchObject([
    { length: 1 },
    { type: "ping" },
  ]);
  expect(decode("host", hex("0a 00 24 01 032525 020304  032020"))).toMatchObject([
    { code: "checksum", length: 10 },
    { type: "ping" },
  ]);
});

it("loses only the packet that has lost or gained a byte", () => {
  for (const packet of ["06 2b 24 0102", "06 2b 24 01 77 0204"]) {
    const events = decode("host", hex(`${packet} 032323 cc 032020`));
    expect(events.filter(({ type }) => type !== "error")).toEqual(
      ["get-status", "ack", "ping"].map((type) => ({ type })),
    );
  }
});

it.each([
  [{ type: "download", address: -1, size: 1 }, "address"],
  [{ type: "download", address: 0 }, "size"],
  [{ type: "send-data", data: new Uint8Array(253) }, "data"],
  [{ type: "send-data", data: "00" }, "data"],
  [{ type: "status", status: "success" }, "type"],
])("refuses the host's message %# by name", (message, path) => {
  expect(thrownBy(() => encode(message, "host"))).toMatchObject({ name: "EncodeError", path });
});

it.each([
  ["03 99 99", "41"],
  ["04 22 21 01", "42"],
  ["03 22 22", "42"],
  ["0b 23 21 00010000 00000001", "43"],
  ["04 25 24 01", "43"],
  ["0b 22 21 00000000 00000001  05 26 24 0101", "43"],
  ["0b 2b 21 00000009 00000001  04 25 24 01", "44"],
  ["03 99 99  03 20 20", "40"],
])("acknowledges %s, and then has the status %s", (packets, status) => {
  expect(repliesTo(`${packets} 032323`, { badAddress: 9 })).toMatch(
    new RegExp(`^(00cc)+03${status}${status}$`),
  );
});

it("has the habits of the course's target", () => {
  expect(repliesTo("03232300 03ee2000 03232300 03999900", { dialect: "course" })).toBe(
    "cc0000034040" + "3300" + "cc0000034545" + "3300",
  );
});

describeWith(["VM_CORPUS"], "the recorded tools", () => {
  const vectors = JSON.parse(readFileSync(corpusPath("serial-loader/vectors.json"), "utf8"));
  const sideOf = ({ wire }, side) =>
    wire.flatMap(({ from, hex: text }) => (from === side ? text : [])).join("");

  it.each(vectors.packets)("write $name as we do", ({ name, packet, address, size }) => {
    const [message, ...others] = decode(name.startsWith("status") ? "device" : "host", hex(packet));
    expect([message.address, message.size, others]).toEqual([address, size, []]);
    expectSameBytes(encode(message), hex(packet));
  });

  it.each(vectors.sflashTransfers)("are read and written whole in $name", (transfer) => {
    for (const [side, from] of [
      ["host", "host"],
      ["target", "device"],
    ]) {
      const messages = decode(from, hex(sideOf(transfer, side)));
      expectSameBytes(
        Buffer.concat(messages.map((message) => encode(message, from))),
        hex(sideOf(transfer, side)),
      );
    }
  });

  it.each(vectors.tiTargetPacketLayer)(
    "answer as our TI target does: $name",
    ({ host, target }) => {
      expect(repliesTo(host, { dialect: "ti" })).toBe(target);
    },
  );

  it("load an image with the same bytes as our client and target", async () => {
    const [transfer] = vectors.sflashTransfers;
    const link = linkTo(new Simulator({ dialect: "ti" }));
    const sent = [];
    const clock = new VirtualClock();
    const client = new Client(
      { ...link, write: (bytes) => (sent.push(bytes), link.write(bytes)) },
      { dialect: "ti", clock },
    );
    const steps = [
      client.autoBaud(),
      client.ping(),
      client.getStatus(),
      client.load(hex(transfer.image), { address: 0x800, run: 0x820 }),
    ];
    await clock.run(Promise.all(steps));
    expect(Buffer.concat(sent).toString("hex")).toBe(sideOf(transfer, "host"));
    expect(repliesTo(sideOf(transfer, "host"), { dialect: "ti" })).toBe(sideOf(transfer, "target"));
  });

  it("of the course can load and run a program on our target", () => {
    const [ping, status, run, badPing, sample, file, ack] = vectors.courseHost.map(
      (entry) => entry.hex,
    );
    const images = [];
    const options = { dialect: "course", onRun: ({ image }) => images.push(image) };
    expect(repliesTo(ping + badPing + sample + status + run + file + run, options)).toBe(
      `${ack}3300${ack}${ack}00034040${ack.repeat(3)}`,
    );
    expect(images).toEqual([hex("91ff82ff8700"), hex("91ff82ff870000")]);
  });
});
