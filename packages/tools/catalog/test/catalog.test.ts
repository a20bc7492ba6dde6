import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { expectSameBytes, hex, utf8 } from "#testing/bytes";
import { identify, innermostSpans, isSource, pack, readModelFile } from "../src/index.js";
import { formatMessage, readMessage, SYSTEMS, verify } from "../src/index.js";
import { loadServer } from "../src/node.js";

const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));

describe.each(SYSTEMS)("$id", (system) => {
  it("lists what its adapter can do", async () => {
    const { strip, listParts, ...adapter } = await system.load();
    const { format, language, assemble, disassemble, convert, start, contest, protocol } = adapter;
    const parts = {
      inspect: format ?? language,
      pack: format,
      verify: format ?? language,
      asm: assemble,
      disasm: disassemble,
      convert,
      strip,
      diff: listParts,
      run: start,
      tournament: contest,
      decode: protocol,
      encode: protocol,
      simulate: protocol,
      send: protocol,
      flash: protocol?.flash,
      serve: await loadServer(system),
    };
    expect(system.capabilities).toEqual(Object.keys(parts).filter((command) => parts[command]));
    expect(system.targets.length > 0).toBe(convert !== undefined);
  });

  it("spells an option as other systems spell it", () => {
    const all = SYSTEMS.flatMap(({ options }) => options);
    const shape = ({ kind, short }) => `${kind === "flag"} ${short}`;
    const clashes = system.options.filter((own) =>
      all
        .filter(({ commands }) => commands.some((command) => own.commands.includes(command)))
        .some((other) =>
          other.name === own.name
            ? shape(other) !== shape(own)
            : own.short && own.short === other.short,
        ),
    );
    expect(clashes).toEqual([]);
  });
});

describe.each(SYSTEMS.filter(({ capabilities }) => capabilities.includes("pack")))(
  "$id",
  (system) => {
    // The files in stored/ are what users have kept. They are never written again.
    it("packs a stored model of every version", async () => {
      const { format } = await system.load();
      for (let version = 1; version <= format.modelVersion; version++) {
        const file = readModelFile(stored(`${system.id}.${version}.json`));
        expect(file).toMatchObject({ system: system.id, version });
        expectSameBytes(await pack(file), stored(`${system.id}.${version}.bin`));
      }
    });

    it("is recognised without a name", () => {
      expect(identify(stored(`${system.id}.1.bin`))).toBe(system);
      expect(identify(stored(`${system.id}.1.json`))).toBeUndefined();
    });
  },
);

describe("identify", () => {
  it("trusts a signature over a name, and a name over a guess", () => {
    expect(identify(stored("beam.1.bin"), "a.bril").id).toBe("beam");
    expect(identify(stored("erlang-term.1.bin"), "A.BRB").id).toBe("brb");
  });

  it("looks inside gzip", () => {
    expect(identify(gzipSync(stored("beam.1.bin"))).id).toBe("beam");
    expect(identify(gzipSync("text"))).toBeUndefined();
  });

  it.each(["@main {}", '{"functions": []}'])("knows %s for Bril source", (text) => {
    for (const bytes of [utf8(text), Buffer.from(`\ufeff${text}`, "utf16le")]) {
      expect(identify(bytes).id).toBe("brb");
      expect(isSource(identify(bytes), bytes)).toBe(true);
    }
  });

  it("takes bytes with no zero for binary, by their control characters or the ending .bin", () => {
    const system = identify(utf8("@main {}"));
    const noise = Uint8Array.from({ length: 255 }, (_, index) => index + 1);
    expect(isSource(system, noise)).toBe(false);
    expect(isSource(system, utf8("a\x1b"), "a.bin")).toBe(false);
    expect(isSource(system, utf8("a\x1b"), "a")).toBe(true);
  });

  it.each(["", "hello", "\0\0\0\0"])("claims nothing for %j", (text) => {
    expect(identify(utf8(text))).toBeUndefined();
  });
});

it("fails a file whose model encodes to other bytes", () => {
  const format = { decode: () => ({}), encode: () => hex("0102") };
  expect(() => verify({ format }, { name: "a", bytes: hex("0103"), isSource: false })).toThrow(
    "offset 0x1: the model encodes to other bytes",
  );
});

it("names each run of bytes for its innermost field", () => {
  const spans = [
    { offset: 1, length: 4, path: "outer" },
    { offset: 2, length: 1, path: "outer.inner" },
  ];
  expect(Array.from(innermostSpans(spans, 6), ({ length, path }) => `${length} ${path}`)).toEqual([
    "1 ",
    "1 outer",
    "1 outer.inner",
    "2 outer",
    "1 ",
  ]);
});

describe.each(SYSTEMS.filter(({ capabilities }) => capabilities.includes("decode")))(
  "$id",
  (system) => {
    it.each(["host", "device"])(
      "carries the %s's examples through JSON and bytes",
      async (from) => {
        const { protocol } = await system.load();
        const decoder = protocol.createDecoder(from, {});
        expect(protocol.examples[from]).not.toEqual([]);
        for (const message of protocol.examples[from]) {
          const bytes = protocol.encode(readMessage(formatMessage(message)), from, {});
          expect(decoder.push(bytes)).toEqual([message]);
        }
      },
    );
  },
);
