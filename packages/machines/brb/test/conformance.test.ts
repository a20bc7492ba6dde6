import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expectSameBytes } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { describe, expect, it } from "vitest";
import {
  assemble,
  decode,
  disassemble,
  encode,
  format,
  formatJson,
  parse,
  SourceError,
} from "../src/index.js";
import { ENGINES, run } from "./running.js";

/** The fault that each of brili's messages stands for. */
const FAULTS = [
  [/cannot be converted to char/, "invalid-char"],
  [/doesn't return anything|value returned/, "invalid-return"],
  [/function expected \d+ arguments/, "argument-count"],
  [/argument type mismatch|argument \d must be/, "type-mismatch"],
  [/division by zero/, "division-by-zero"],
  [/multiple functions/, "duplicate-function"],
  [/no function of name/, "undefined-function"],
  [/free illegal memory location.*offset: 0\./, "double-free"],
  [/free illegal memory location/, "invalid-free"],
  [/have not been freed/, "memory-leak"],
  [/illegal offset/, "out-of-bounds"],
  [/points to uninitialized data/, "uninitialized-read"],
  [/speculat/, "invalid-speculation"],
  [/get without/, "undefined-variable"],
  [/print of undefined/, "undefined-value"],
];
const BEYOND_BRB = ["char", "ssa", "spec", "bitcast", "dynamic"];

describeWith(["VM_CORPUS"], "the Bril corpus", () => {
  const manifest = JSON.parse(readFileSync(corpusPath("brb/manifest.json"), "utf8"));
  const read = (name, extension) =>
    new Uint8Array(readFileSync(corpusPath("brb", `${name}.${extension}`)));
  const readText = (name, extension) => new TextDecoder().decode(read(name, extension));
  const having = (test) => manifest.filter(test).map((entry) => [entry.name, entry]);
  const isLong = ({ name }) => name.startsWith("perf/");

  function expectRun(program, { name, args, dynInst }, engine) {
    const { stop, output, steps } = run(program, { args, engine });
    expect({ stop, output }).toEqual({ stop: { status: "halted" }, output: readText(name, "out") });
    if (dynInst !== undefined) expect(steps).toBe(dynInst);
  }

  describe.each(ENGINES)("on the %s engine", (engine) => {
    it.each(having((entry) => !entry.expectError))(
      "%s prints and counts as its reference does",
      (name, entry) => {
        expectRun(parse(read(name, "bril")), entry, engine);
      },
    );

    it.each(having((entry) => entry.expectError))("%s faults as brili does", (name, { args }) => {
      const { stop, output } = run(parse(read(name, "bril")), { args, engine });
      const [, code] = FAULTS.find(([pattern]) => pattern.test(readText(name, "err")));
      // brili reports arithmetic on undef as a wrong type.
      const expected = /undef/.test(name) && code === "type-mismatch" ? "undefined-value" : code;
      expect(stop.fault.code).toBe(expected);
      expect(output).toBe(readText(name, "out"));
    });
  });

  it.each(having(isLong))("%s runs almost wholly as compiled code by default", (name, { args }) => {
    const { machine } = run(parse(read(name, "bril")), { args });
    expect(machine.compiledSteps / machine.steps).toBeGreaterThan(0.999);
  });

  it.each(having(() => true))("%s reads as bril2json reads it", (name) => {
    const program = parse(read(name, "bril"));
    expect(JSON.parse(formatJson(program))).toEqual(JSON.parse(readText(name, "json")));
    expect(format(parse(read(name, "json")))).toBe(format(program));
  });

  it.each(having((entry) => entry.brbSha256))(
    "%s becomes fastbrili's BRB, and comes back",
    (name, entry) => {
      const { bytes } = assemble(read(name, "json"));
      expect(createHash("sha256").update(bytes).digest("hex")).toBe(entry.brbSha256);
      expectSameBytes(assemble(read(name, "bril")).bytes, bytes);
      expectSameBytes(encode(decode(bytes)), bytes);
      const text = disassemble(bytes);
      expect(text).not.toContain("#");
      expectSameBytes(assemble(text).bytes, bytes);
      expectRun(decode(bytes), entry, "compiled");
    },
  );

  it.each(having((entry) => entry.name.startsWith("bytes/")))(
    "%s.brb keeps fastbrili's unset padding",
    (name, entry) => {
      const bytes = read(name, "brb");
      expectSameBytes(encode(decode(bytes)), bytes);
      expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
      expectRun(decode(bytes), entry, "interpreter");
      for (const [start, end] of entry.undefinedBytes ?? []) bytes.fill(0, start, end);
      expectSameBytes(assemble(read(name, "json")).bytes, bytes);
    },
  );

  it.each(having(({ extensions }) => extensions.some((name) => BEYOND_BRB.includes(name))))(
    "%s is refused as BRB",
    (name) => {
      expect(() => assemble(read(name, "bril"))).toThrow(SourceError);
      expect(() => assemble(read(name, "bril"))).toThrow(
        /BRB cannot encode the (operation|type) "/,
      );
    },
  );
});
