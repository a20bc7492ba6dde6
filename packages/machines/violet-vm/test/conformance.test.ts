import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { expectSameBytes, expectSpansCover, hex } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { assemble, createMachine, decode, disassemble, encode, sizeOf } from "../src/index.js";
import { serveFiles } from "../src/node.js";

const read = (path) => new Uint8Array(readFileSync(corpusPath("violet", path)));
const readText = (path) => new TextDecoder().decode(read(path));

describeWith(["VM_CORPUS"], "Violet's tools and firmware", () => {
  const manifest = JSON.parse(readText("manifest.json"));

  it.each([...manifest.responses, ...manifest.assembled])("reads and writes file %#", (entry) => {
    const bytes = read(entry.file ?? entry.frame);
    const spans = [];
    const response = decode(bytes, { spans });
    const [{ id, transition, program, music, spare }] = response.operations;
    let end = 0;
    expect(entry).toMatchObject({
      id,
      transition,
      programSize: program.reduce((sum, item) => sum + sizeOf(item), 0),
      musicEnds: music.map(({ length }) => (end += length)),
      spareBytes: spare?.length ?? 0,
    });
    expectSpansCover(spans, bytes.length);
    expectSameBytes(encode(response), bytes);
    expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
  });

  it.each(manifest.assembled)("assembles $source", ({ source, frame, id, transition }) => {
    const readFile = (name) => read(`assembled/audio/${name}`);
    const { bytes, warnings } = assemble(read(source), { id, transition, readFile });
    expectSameBytes(bytes, read(frame));
    expect(warnings).toEqual([]);
  });

  it.each(manifest.responses)("runs $file for a minute", ({ file }) => {
    const machine = createMachine(read(file), {}, { timeLimit: 60_000 });
    expect(machine.run(1e7)).toEqual({ status: "waiting", reason: "time" });
  });

  it.each(manifest.responses)("serves $file as it is, once", async ({ file, id }) => {
    const server = await serveFiles([corpusPath("violet", file)]);
    onTestFinished(() => server.close());
    async function poll(running) {
      const response = await fetch(`${server.url}/vl/FR/p3.jsp?sn=00904B8C1A2F&tc=${running}`);
      return new Uint8Array(await response.arrayBuffer());
    }
    expectSameBytes(await poll(0), read(file));
    expectSameBytes(await poll(id), hex("7fff"));
  });

  it("matches the firmware at every recorded step", () => {
    const cases = readText(manifest.steps.file).trim().split("\n").map(JSON.parse);
    expect(cases).toHaveLength(manifest.steps.cases);
    const ram = Uint8Array.from({ length: 256 }, (_, index) => 7 * index + 3);
    const stack = Uint8Array.from({ length: 256 }, (_, index) => 5 * index + 1);
    for (const { code, before, after } of cases) {
      const frame = {
        type: "frame",
        id: 1,
        transition: 1,
        program: [{ data: hex(code) }],
        music: [],
      };
      // Time ends before the next step, which would start to count W down.
      const machine = createMachine({ operations: [frame] }, {}, { timeLimit: 1 });
      const { cpu } = machine;
      const { r, ...flags } = before;
      Object.assign(cpu, flags);
      cpu.r.set(hex(r));
      cpu.ram.set(ram);
      cpu.stack.set(stack);
      machine.step();
      expect(cpu, code).toMatchObject({
        ...after,
        r: hex(after.r),
        ram: Object.assign(ram.slice(), after.ram),
        stack: Object.assign(stack.slice(), after.stack),
      });
    }
  });
});
