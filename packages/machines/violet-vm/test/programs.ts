import { readFileSync } from "node:fs";
import fc from "fast-check";
import { assemble, createMachine, decode, encode, framesOf } from "../src/index.js";

export const example = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url));

/** Source from statements that are joined by `|`. One that starts with `@` or `/` has a name. */
export function sourceOf(text) {
  const lines = `${text}|end`.split("|").map((line) => line.trim());
  return lines.map((line) => (/^[@/]/.test(line) ? line : ` ${line}`)).join("\n");
}

export const build = (text, options) => assemble(sourceOf(text), options).bytes;
export const frameOf = (text, options) => framesOf(decode(build(text, options)))[0];
export const REST = "@rest wait 255|bra @rest";

/** A machine for some statements, after which it rests, with the events that it has had. */
export function start(text, options = {}) {
  const events = [];
  const host = { event: (event) => events.push(event) };
  const machine = createMachine(build(`${text}|${REST}`), host, options);
  return { machine, of: (type) => events.filter((event) => event.type === type) };
}

const id = fc.oneof(fc.nat(3), fc.nat(0xffffffff));
const bytes = (maxLength) => fc.uint8Array({ maxLength, size: "max" });

/** Mostly known opcodes, with addresses that often lead back into the program. */
const code = fc
  .array(
    fc.oneof(
      fc.tuple(fc.nat(0xc9), fc.nat(255)),
      fc.tuple(fc.integer({ min: 0x70, max: 0xc7 }), fc.nat(255)),
      fc.tuple(fc.constantFrom(0x9c, 0x9d, 0x9e, 0xac), fc.constant(0), fc.nat(80)),
      fc.tuple(fc.constantFrom(0x98, 0x9a, 0xba, 0xbb), fc.nat(15), fc.constant(0), fc.nat(80)),
      fc.tuple(fc.constant(0), fc.nat(80)),
    ),
    { maxLength: 40, size: "max" },
  )
  .map((parts) => Uint8Array.from(parts.flat()));

export const frames = fc.record(
  {
    type: fc.constant("frame"),
    id,
    transition: fc.nat(2),
    program: code.map((data) => [{ data }]),
    music: fc.array(bytes(40), { maxLength: 3 }),
    spare: bytes(5),
  },
  { requiredKeys: ["type", "id", "transition", "program", "music"] },
);

const operations = fc.oneof(
  frames,
  fc.record({ type: fc.constant("delay"), units: fc.nat(2) }),
  fc.record({ type: fc.constant("sources"), id, values: bytes(70) }),
  fc.record({ type: fc.constant("leave"), id }),
  fc.record({ type: fc.constant("other"), code: fc.constantFrom(0, 1, 9, 0x7f), data: bytes(8) }),
);

/** Valid files of all three forms. */
export const files = fc
  .oneof(
    fc.record({ operations: fc.array(operations, { maxLength: 4 }), trailer: bytes(2) }),
    frames.map((frame) => ({ operations: [frame], form: "frame" })),
    fc.tuple(frames, operations).map((both) => ({ operations: both, form: "unmarked" })),
  )
  .map(encode);
