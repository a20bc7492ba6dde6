import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { assemble, createMachine, decode, disassemble, encode, load } from "../src/index.js";
import { BASE, ENGINES } from "./running.js";

const SOURCE = `MOVC 8, r1\nSYSCALL SYS_HEAPSIZE\nMOVC 0, r1\nSYSCALL SYS_HEAPSIZE\nSYSCALL SYS_EXIT
  .data\n.word 1`;

/** A client that exits with `SYS_HEAPSIZE(0)`. */
function client(fileSize, memorySize) {
  const model = decode(assemble(SOURCE).bytes);
  const data = new Uint8Array(fileSize).fill(1);
  Object.assign(model.segments[1], { data, bssSize: memorySize - fileSize });
  return encode(model);
}

describe.each(ENGINES)("the heap, with the engine %s", (engine) => {
  const exitCodeOf = (program) => createMachine(program, {}, { engine }).run().exitCode;

  it.each([
    [5, 12, 12],
    [5, 13, 16],
    [5, 8, 8],
    [1, 2, 4],
    [5, 5, 8],
    [8, 12, 12],
    [0, 6, 8],
  ])("starts at the word after a segment of filesz %i and memsz %i", (filesz, memsz, start) => {
    const file = client(filesz, memsz);
    const forms = [file, load(file), assemble(disassemble(file))];
    expect(forms.map(exitCodeOf)).toEqual([start, start, start]);
  });

  it("stays where the first release put it in a snapshot of that release", () => {
    const stored = readFileSync(new URL("stored/late-heap.1.snapshot", import.meta.url));
    const [first, second] = [0, 1].map(() => createMachine(client(5, 12), {}, { engine }));
    const fresh = first.snapshot();
    first.restore(stored);
    expect(first.state().heap).toEqual({ address: BASE + 16, size: 8 });
    second.restore(first.snapshot());
    expect(second.run().exitCode).toBe(16);
    first.restore(fresh);
    expect(first.run().exitCode).toBe(12);
    expect(() => createMachine(client(5, 16)).restore(stored)).toThrow("another program");
  });
});
