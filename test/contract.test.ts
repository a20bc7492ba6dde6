import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { identify, isSource, pack, readModelFile, SYSTEMS, writeModelFile } from "@vm/catalog";
import { memoryHost, Timeline } from "@vm/machine";
import { describe, expect, it } from "vitest";
import { expectSameBytes, expectSpansCover, thrownBy, utf8 } from "#testing/bytes";
import { vm } from "#testing/command";
import { expectResumable } from "#testing/machines";
import { exampleOf, filesOf } from "#testing/samples";
import { scratchFolder } from "#testing/scratch";
import { listPackages } from "../scripts/workspace.js";

const scratch = scratchFolder();
const able = (command) => SYSTEMS.filter(({ capabilities }) => capabilities.includes(command));
const binariesOf = (system, { assemble }) =>
  filesOf(system).map((input) => (input.isSource ? assemble(input, {}).bytes : input.bytes));
const libraryOf = (system) =>
  import(
    `${listPackages().find(({ name }) => `@vm/${name}` === system.package).folder}/src/index.ts`
  );

/** How people's editors save a text. */
const SAVINGS = {
  "a byte-order mark": (text) => utf8(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text.replace(/^([;#(] |\{ )/, "$1é "), "latin1"),
  CRLF: (text) => utf8(text.replaceAll("\n", "\r\n")),
  "DOS's closing Ctrl-Z": (text) => utf8(`${text.replaceAll("\n", "\r\n")}\x1a`),
  tabs: (text) => utf8(text.replace(/^ +/gm, "\t")),
  "blank lines and no last newline": (text) => utf8(`\n\n${text.trimEnd()}`),
};

describe.each(SYSTEMS)("$id's package", (system) => {
  it("has the verbs that the others have", async () => {
    const library = await libraryOf(system);
    const verbs = {
      pack: ["decode", "encode", "DecodeError", "EncodeError"],
      asm: ["assemble", "disassemble", "SourceError"],
      run: ["createMachine"],
      simulate: ["encode", "createDecoder", "Client", "Simulator", "EncodeError", "LinkError"],
    };
    expect(Object.keys(library)).toEqual(
      expect.arrayContaining(system.capabilities.flatMap((each) => verbs[each] ?? [])),
    );
  });
});

describe.each(able("pack"))("$id's files", (system) => {
  it("go through JSON unchanged, and their spans cover them", async () => {
    const adapter = await system.load();
    const { format } = adapter;
    for (const bytes of binariesOf(system, adapter)) {
      const spans = [];
      const model = format.decode(bytes, { spans });
      expectSpansCover(spans, bytes.length);
      const json = [
        ...writeModelFile(system.id, format.modelVersion, format.toStored?.(model) ?? model),
      ].join("");
      expectSameBytes(await pack(readModelFile(json)), bytes);
      expect(identify(bytes, `a${system.extensions[0]}`)).toBe(system);
    }
  });

  it("are read from a buffer or any view of one, and from nothing else", async () => {
    const library = await libraryOf(system);
    const { inputs, args } = exampleOf(system);
    const { bytes } = inputs[0].isSource
      ? (await system.load()).assemble(inputs[0], {})
      : inputs[0];
    const padded = Uint8Array.from([1, 2, 3, ...bytes, 4]);
    const forms = [
      padded.buffer.slice(3, -1),
      new DataView(padded.buffer, 3, bytes.length),
      new Int8Array(padded.buffer, 3, bytes.length),
      runInNewContext("Uint8Array.from(bytes).buffer", { bytes }),
    ];
    const readers = {
      decode: library.decode,
      identify: (input) => identify(input, `a${system.extensions[0]}`),
      ...(system.capabilities.includes("asm") && { disassemble: library.disassemble }),
      ...(system.capabilities.includes("run") && {
        run(input) {
          const machine = library.createMachine(input, {}, args.length > 0 ? { args } : {});
          machine.restore(machine.snapshot().buffer);
          return [machine.run(20), machine.registers()];
        },
      }),
    };
    for (const read of Object.values(readers)) {
      for (const form of forms) expect(read(form)).toEqual(read(bytes));
      for (const wrong of ["a.bin", [1, 2], undefined, null, 7, Promise.resolve(bytes)]) {
        if (read === readers.run && wrong === undefined && system.id === "violet") continue;
        if (read === readers.run && Array.isArray(wrong) && system.id === "corewar") continue;
        expect(() => read(wrong)).toThrow(/^(expected|a program must be) bytes/);
      }
    }
  });

  it("get status 0 when good, 1 when bad and 2 for bad usage", () => {
    const good = `packages/tools/catalog/test/stored/${system.id}.1.bin`;
    // Any bytes are a memory image, but not so many.
    const bad = scratch.write(
      `bad${system.extensions[0]}`,
      Buffer.alloc(70_001, 0xfe).fill("7 ", 0, 2),
    );
    expect(vm(["identify", good])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`: ${system.id} `),
    });
    expect(vm(["inspect", "-s", system.id, bad])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("offset 0x"),
    });
    expect(vm(["inspect", good, "--nonsense"]).status).toBe(2);
  });
});

describe.each(able("asm"))("$id's language", (system) => {
  it("assembles a disassembly to the same bytes", async () => {
    const adapter = await system.load();
    // Erlang's syntax has no form for the pids and the older encodings of the stored term.
    const binaries = binariesOf(system, adapter).slice(
      0,
      system.id === "erlang-term" ? -1 : undefined,
    );
    expect(binaries).not.toEqual([]);
    for (const bytes of binaries) {
      // A system whose plain listing is only for reading has an option for source.
      const exact = system.options.some(({ name }) => name === "exact");
      const text = utf8(adapter.disassemble(bytes, {}, exact ? { exact } : {}));
      expectSameBytes(
        adapter.assemble({ name: "a", bytes: text, isSource: true }, {}).bytes,
        bytes,
      );
    }
  });

  it.each(Object.entries(SAVINGS))("reads the same when saved with %s", async (_, save) => {
    const { assemble } = await system.load();
    for (const input of filesOf(system).filter((each) => each.isSource)) {
      const bytes = save(new TextDecoder().decode(input.bytes));
      expect([identify(bytes, input.name)?.id, isSource(system, bytes, input.name)]).toEqual([
        system.id,
        true,
      ]);
      expectSameBytes(
        assemble({ ...input, bytes }, {}).bytes,
        assemble(input, {}).bytes,
        input.name,
      );
    }
  });

  it("refuses an empty file", () => {
    expect(vm(["asm", "-s", system.id, "-"], { input: "" })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("empty"),
    });
  });

  it("points at a stray character with its file, line and column", async () => {
    const input = [...exampleOf(system).inputs, ...filesOf(system)].find((each) => each.isSource);
    const { assemble } = await system.load();
    const error = thrownBy(() =>
      assemble({ ...input, bytes: Buffer.concat([utf8("\n §\n"), input.bytes]) }, {}),
    );
    expect(error.message).toContain(`${input.name}:2:`);
  });
});

describe.each(able("run"))("$id's machine", (system) => {
  const { paths, inputs, args, options } = exampleOf(system);
  const starter = async () => {
    const { start } = await system.load();
    return (host = memoryHost("5\n")) => start(inputs.slice(0, 1), host, { args, options }).machine;
  };

  it("is held to the machines' contract by its own tests", () => {
    const { folder } = listPackages().find(({ name }) => `@vm/${name}` === system.package);
    expect(readFileSync(`${folder}/test/contract.test.ts`, "utf8")).toMatch(/^describeContract\(/m);
  });

  it("stops at exactly its budget, with status 4 and a report", () => {
    const report = scratch.path("report.json");
    expect(
      vm(["run", ...paths, "--max-steps", "2", "--report", report, "--", ...args], { input: "" })
        .status,
    ).toBe(4);
    expect(JSON.parse(readFileSync(report, "utf8"))).toMatchObject({
      system: system.id,
      status: "budget",
      steps: 2,
      registers: {},
      state: {},
    });
  });

  it("goes on the same from a snapshot, and refuses a damaged one", async () => {
    const start = await starter();
    for (const cut of [0, 1, 7]) expectResumable(start, cut, 500);
    expect(thrownBy(() => start().restore(start().snapshot().fill(7, 20, 24))).name).toBe(
      "DecodeError",
    );
  });

  it("steps back, knows its lines, and stops at a breakpoint", async () => {
    const timeline = new Timeline(await starter(), memoryHost("5\n"));
    const { machine } = timeline;
    timeline.forward(2);
    const [snapshot, { pc }] = [machine.snapshot(), machine];
    expect(machine.locate(pc)).toMatchObject({
      text: expect.any(String),
      line: machine.lines().get(pc),
    });
    expect(machine.lines().get(pc)).toBeGreaterThan(0);
    timeline.forward(3);
    timeline.back(3);
    expectSameBytes(machine.snapshot(), snapshot);
    timeline.back(Infinity);
    machine.breakpoints.add(pc);
    expect(machine.run(100)).toEqual({ status: "breakpoint", pc });
  });

  it("says so when it has no compiled engine", () => {
    const { status } = vm(
      ["run", ...paths, "--engine", "compiled", "--max-steps", "1", "--", ...args],
      { input: "" },
    );
    expect(status).toBe(system.hasCompiler ? 4 : 2);
  });
});

describe.each(able("encode"))("$id's encoder", (system) => {
  it("refuses a field that a message cannot have, by name", async () => {
    const { protocol } = await system.load();
    for (const [from, messages] of Object.entries(protocol.examples)) {
      for (const message of messages) {
        const error = thrownBy(() => protocol.encode({ ...message, adress: 1 }, from, {}));
        expect(error).toMatchObject({ name: "EncodeError", path: "adress" });
      }
    }
  });
});
