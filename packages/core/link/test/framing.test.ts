import fc from "fast-check";
import { expect, it } from "vitest";
import { utf8 } from "#testing/bytes";
import { decodeInChunks, expectAnyChunking } from "#testing/streams";
import { FrameDecoder } from "../src/index.js";
import { framing } from "./toy.js";

const createDecoder = () => new FrameDecoder(framing);

it("says what it drops and where, and finds the next frame", () => {
  const events = decodeInChunks(createDecoder(), utf8("<a> xy<b<c><0123456789abc><d><e"));
  expect(
    events.map(({ type, code, offset, length }) => (code ? `${code} ${offset}+${length}` : type)),
  ).toEqual([
    "a",
    "noise 4+2",
    "open 6+2",
    "c",
    "too-long 11+12",
    "noise 23+3",
    "d",
    "truncated 29+2",
  ]);
  expect(events[1].bytes).toEqual(utf8("xy"));
});

it("gives the span of each event, and counts what it holds back", () => {
  const [decoder, spans] = [createDecoder(), []];
  decoder.push(utf8("<a> xy<b"), { spans });
  expect(decoder.pending).toBe(4);
  decoder.push(utf8("c><d"), { spans });
  decoder.end({ spans });
  expect(spans.map(({ path, offset, length }) => `${path} ${offset}+${length}`)).toEqual([
    "message 0+3",
    "error 4+2",
    "message 6+4",
    "error 10+2",
  ]);
  expect(decoder.pending).toBe(0);
});

it("gives the same events for any chunking", () => {
  const text = fc.string({ unit: fc.constantFrom(..."<> aaaaaaaa"), maxLength: 80, size: "max" });
  expectAnyChunking(createDecoder, text.map(utf8));
});

it("emits a frame as soon as it is whole", () => {
  const decoder = createDecoder();
  expect([..."<a>"].map((character) => decoder.push(utf8(character)))).toEqual([
    [],
    [],
    [{ type: "a" }],
  ]);
});

it("holds a megabyte of noise as one small error", () => {
  const [error, ...others] = decodeInChunks(createDecoder(), new Uint8Array(2 ** 20), [1000]);
  expect([error.length, error.bytes.length, others]).toEqual([2 ** 20, 64, []]);
});

it("scans a frame of known length twice, however it arrives", () => {
  let scans = 0;
  const scan = (_, start, end) =>
    ++scans && end - start < 5000
      ? { kind: "more", length: 5000 }
      : { kind: "message", length: 5000, message: { type: "big" } };
  const events = decodeInChunks(
    new FrameDecoder({ maxLength: 1e6, scan }),
    new Uint8Array(5000),
    [1],
  );
  expect([events, scans]).toEqual([[{ type: "big" }], 2]);
});
