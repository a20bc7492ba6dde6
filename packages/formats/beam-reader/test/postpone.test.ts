import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { encode as encodeTerm, fromJS } from "@vm/erlang-term";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectSameBytes, thrownBy } from "#testing/bytes";
import * as beam from "../src/index.js";

const { decode, encode, findChunk } = beam;
const greeter = readFileSync(new URL("../examples/greeter.beam", import.meta.url));
const compressed = (value) => encodeTerm({ ...fromJS(value), compressed: true });
const GOOD = compressed(["debug", 1, 2, 3]);
const BAD = GOOD.with(-1, GOOD.at(-1) ^ 1);
const AT = 1;

function withDebugging(data) {
  const chunks = decode(greeter).chunks.filter(({ id }) => id !== "Dbgi");
  return encode({ chunks: chunks.toSpliced(AT, 0, { id: "raw", name: "Dbgi", data }) });
}

/** With warnings, every chunk is checked at once. */
const checked = (bytes) => decode(bytes, { warnings: [] });

function isUnchecked({ chunks }) {
  const [slot] = Object.getOwnPropertySymbols(chunks);
  return typeof chunks[slot]?.chunk === "function";
}

describe.each([
  ["sound", GOOD, "Dbgi"],
  ["damaged", BAD, "raw"],
])("%s debug information", (_, data, id) => {
  const bytes = withDebugging(data);

  it("is not inflated by questions about the code", () => {
    const file = decode(bytes);
    const { listFunctions, readExports, readCalls, readDocs, readAttributes, earliestRelease } =
      beam;
    for (const ask of [
      listFunctions,
      readExports,
      readCalls,
      readDocs,
      readAttributes,
      earliestRelease,
    ])
      expect(ask(file)).toEqual(ask(checked(bytes)));
    expect(isUnchecked(file)).toBe(true);
    expect(file.chunks[AT].id).toBe(id);
    expect(isUnchecked(file)).toBe(false);
  });

  it.each([
    ["JSON", JSON.stringify],
    ["a clone", structuredClone],
    ["a spread", (file) => file.chunks.map((chunk) => ({ ...chunk }))],
    ["a deep comparison", (file) => isDeepStrictEqual(file, checked(bytes))],
    ["a frozen array", (file) => Object.freeze(file.chunks)[AT] === file.chunks[AT]],
    ["a proxy", (file) => new Proxy(file.chunks, {})[AT]],
    ["findChunk", (file) => [findChunk(file, "Dbgi"), findChunk(file, "raw")]],
    ["a listing", beam.disassemble],
    ["encode", encode],
    ["a removal", (file) => [file.chunks.splice(0, 1), findChunk(file, "Code"), file]],
    ["a reversal", (file) => file.chunks.reverse()],
    [
      "a replacement",
      (file) => [(file.chunks[AT] = { id: "Meta" }), findChunk(file, "Meta"), file],
    ],
    [
      "a new end",
      (file) => [
        (file.chunks.length = AT),
        file.chunks.push({ id: "Meta" }),
        findChunk(file, "Meta"),
      ],
    ],
  ])("looks to %s as if it had been checked at once", (_, use) => {
    expect(use(decode(bytes))).toEqual(use(checked(bytes)));
  });

  it("does not depend on the input's memory", () => {
    const copy = bytes.slice();
    const file = decode(copy);
    copy.fill(0);
    expectSameBytes(encode(file), bytes);
  });
});

it("gives the same model and warns at once, whatever the damage", () => {
  const check = (data) => {
    const [bytes, warnings] = [withDebugging(data), []];
    const outcome = (options) => {
      try {
        return structuredClone(decode(bytes, options));
      } catch (error) {
        return error.message;
      }
    };
    const file = outcome({});
    expect(file).toEqual(outcome({ warnings }));
    expect(warnings.length > 0).toBe(file.chunks?.[AT].damage !== undefined);
  };
  fc.assert(fc.property(damaged(fc.constant(GOOD)), check), { numRuns: 300 });
});

it.each([
  [{ maxInflatedSize: 1000 }, Array.from({ length: 500 }, (_, at) => at * 7919)],
  [{ maxTerms: 400 }, Array.from({ length: 500 }, (_, at) => at * 7919)],
  [{ maxDepth: 6 }, [[[[[[[["deep"]]]]]]]]],
  [{}, Array(1e6).fill(new Uint8Array())],
])("has decode itself refuse what passes the limits %j", (limits, value) => {
  expect(decode(withDebugging(GOOD), limits).chunks[AT].id).toBe("Dbgi");
  const error = thrownBy(() => decode(withDebugging(compressed(value)), limits));
  expect(error.code).toBe("limit");
});
