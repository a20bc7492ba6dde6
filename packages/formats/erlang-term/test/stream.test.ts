import fc from "fast-check";
import { expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { atom, createDecoder, createEncoder, format, PacketError } from "../src/index.js";

const brief = (item) => (item instanceof PacketError ? `${item.code} at ${item.offset}` : item);

function inChunks(bytes, sizes, options) {
  const decoder = createDecoder(options);
  const results = [];
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = Buffer.from(bytes.subarray(at, (at += sizes[turn % sizes.length])));
    results.push(...decoder.push(chunk), ...decoder.push(new Uint8Array(0)));
    chunk.fill(0);
  }
  return [...results, ...decoder.end()];
}

const packets = fc.constantFrom(1, 2, 4);
const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });

it("reads what was written, whatever the chunks", () => {
  const values = fc.array(fc.oneof(fc.string(), fc.array(fc.integer()), fc.constant(hex("ff"))));
  fc.assert(
    fc.property(packets, values, sizes, (packet, sent, cuts) => {
      const stream = Buffer.concat(sent.map(createEncoder({ packet }).encode));
      expect(inChunks(stream, cuts, { packet })).toEqual(sent);
    }),
  );
});

it("reports the same errors for any bytes, whatever the chunks", () => {
  const noise = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 3, 9, 131, 97, 106), { size: "medium" });
  fc.assert(
    fc.property(packets, noise, sizes, (packet, bytes, cuts) => {
      const options = { packet, maxPacketSize: 8 };
      const [whole, cut] = [[1000], cuts].map((each) =>
        inChunks(Uint8Array.from(bytes), each, options),
      );
      expect(cut.map(brief)).toEqual(whole.map(brief));
    }),
  );
});

it("drops only the packet that is bad, and says where it was", () => {
  const stream = hex(
    "0003 836101  0002 83ff  0000  0004 83610100  0009 836b00056162636465  0002 836a  0003 83",
  );
  expect(inChunks(stream, [1], { packet: 2, maxPacketSize: 8 }).map(brief)).toEqual([
    1,
    "invalid at 8",
    "truncated at 11",
    "invalid at 16",
    "limit at 17",
    [],
    "truncated at 32",
  ]);
});

it("holds each term to the limits, and not the connection", () => {
  const { encode } = createEncoder({ packet: 1 });
  const stream = Buffer.concat([[1], [1], [1, 2], [1]].map(encode));
  const results = createDecoder({ packet: 1, maxTerms: 3 }).push(stream);
  expect(results.map((item) => item.code ?? item)).toEqual([[1], [1], "limit", [1]]);
});

it("loses no other packet when a hook throws", () => {
  const cause = new Error("no");
  const unpack = ({ bad }) => {
    if (bad) throw cause;
  };
  const stream = Buffer.concat([{}, { bad: true }, {}].map(createEncoder({ packet: 4 }).encode));
  expect(createDecoder({ packet: 4, hooks: [{ unpack }] }).push(stream)).toEqual([
    {},
    expect.objectContaining({ type: "error", cause }),
    {},
  ]);
});

it("gives terms if asked to", () => {
  const bytes = createEncoder({ packet: 4, minorVersion: 1 }).encode(atom("ok"));
  expect(bytes).toEqual(hex("00000006 83 640002 6f6b"));
  expect(createDecoder({ packet: 4, terms: true }).push(bytes).map(format)).toEqual(["ok"]);
});

it("refuses a term that its packet cannot hold, and a packet that Erlang has not", () => {
  const { encode } = createEncoder({ packet: 1 });
  expect(encode("a".repeat(249))).toHaveLength(256);
  expect(() => encode("a".repeat(250))).toThrow(
    "the term has 256 bytes, but {packet, 1} holds 255",
  );
  for (const create of [createDecoder, createEncoder]) {
    expect(() => create({ packet: 3 })).toThrow("packet must be 1, 2 or 4, not 3");
    expect(() => create()).toThrow("packet must be 1, 2 or 4, not undefined");
  }
});
