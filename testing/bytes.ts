import { DecodeError } from "@vm/binary";
import fc from "fast-check";
import { expect } from "vitest";

/** Bytes from hexadecimal text; white space is ignored. */
export function hex(text) {
  return new Uint8Array(Buffer.from(text.replace(/\s/g, ""), "hex"));
}

export function utf8(text) {
  return new TextEncoder().encode(text);
}

/** Compares large arrays far faster than `toEqual`, and names the first byte that differs. */
export function expectSameBytes(actual, expected, label = "bytes") {
  if (Buffer.compare(actual, expected) === 0) return;
  const offset = expected.findIndex((byte, index) => byte !== actual[index]);
  expect.fail(`${label}: differ at ${offset}; lengths ${actual.length} and ${expected.length}`);
}

/** The error that `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.fail("nothing was thrown");
}

/** Valid files with a few bytes changed, and sometimes cut short. */
export function damaged(files) {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  const cut = fc.option(fc.nat(), { freq: 2 });
  return fc.tuple(files, edits, cut).map(([file, changes, length]) => {
    const bytes = Uint8Array.from(file);
    for (const [position, value] of changes) bytes[position % bytes.length] = value;
    return length === null ? bytes : bytes.subarray(0, length % (bytes.length + 1));
  });
}

/** The promise of every decoder: any input round-trips exactly or gets a DecodeError. */
export function expectExactOrRefused({ decode, encode }, bytes) {
  let model;
  try {
    model = decode(bytes);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    expect(error.offset).toBeGreaterThanOrEqual(0);
    expect(error.offset).toBeLessThanOrEqual(bytes.length);
    return undefined;
  }
  expectSameBytes(encode(model), bytes);
  return model;
}

/** Every byte lies in a span, and no span leaves the file. */
export function expectSpansCover(spans, length) {
  const covered = new Uint8Array(length);
  for (const span of spans) {
    expect(span.offset + span.length).toBeLessThanOrEqual(length);
    covered.fill(1, span.offset, span.offset + span.length);
  }
  expect(covered.indexOf(0)).toBe(-1);
}
