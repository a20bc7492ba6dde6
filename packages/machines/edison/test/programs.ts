import { readFileSync } from "node:fs";
import fc from "fast-check";
import { crc16 } from "../src/envelope.js";
import { assemble, createMachine, memoryHost } from "../src/index.js";

export const example = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url));
export const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));

/** A listing from statements that semicolons separate. Each handler is a trigger and its statements. */
export function listing(main, { version = 6, handlers = [] } = {}) {
  const events = handlers.map(([trigger, body]) => `BEGIN EVENT ${trigger};${body};END EVENT`);
  const lines = [`VERSION ${version}, 0`, "BEGIN MAIN", main, "END MAIN", ...events, "FINISH"];
  return lines.join("\n").replace(/; */g, "\n");
}

/** Runs statements that have the variables a, b and c of 16 bits, and x of 8. */
export function run(main, { version, handlers, ...options } = {}) {
  const declared = `DATW a 0; DATW b 1; DATW c 2; DATB x 0 8; ${main}; stop`;
  const host = memoryHost();
  const { bytes } = assemble(listing(declared, { version, handlers }));
  const machine = createMachine(bytes, host, options);
  const stop = machine.run();
  const lines = host.text().split("\n").slice(0, -1);
  const timeline = lines.map((line) => line.trim().replace(" ms  ", " "));
  return { machine, stop, timeline, ...machine.state(), ...machine.registers() };
}

/** Data with a preamble, its length and its CRC. */
export function seal(preamble, data) {
  const fields = [preamble, data.length, crc16(Uint8Array.from(data))];
  return Uint8Array.from([...fields.flatMap((field) => [field >> 8, field]), ...data]);
}

/** Well-formed images of any bytes, with entry points anywhere in them. */
export const programImages = fc
  .record({
    isOriginal: fc.boolean(),
    counts: fc.tuple(fc.nat(255), fc.nat(255)),
    code: fc.uint8Array({ maxLength: 300, size: "max" }),
    main: fc.oneof(fc.constant(0), fc.nat()),
    events: fc.array(fc.tuple(fc.nat(), fc.nat(255), fc.nat(255), fc.nat(255)), { maxLength: 3 }),
  })
  .map(({ isOriginal, counts, code, main, events }) => {
    const start = 8 + 5 * events.length + (isOriginal ? 0 : 2);
    const offset = (place) => [
      (start + (place % (code.length + 1))) >> 8,
      (start + (place % (code.length + 1))) & 255,
    ];
    const table = events.flatMap(([place, ...trigger]) => [...offset(place), ...trigger]);
    if (isOriginal) return seal(0xf120, [0, events.length && 8, ...offset(0), ...table, ...code]);
    const data = [...counts, ...offset(main), ...table, 0, 0, ...code];
    return seal(0x609f, data.length % 256 === 254 ? [...data, 0xff] : data);
  });
