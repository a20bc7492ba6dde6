import fc from "fast-check";
import { expect, it } from "vitest";
import { thrownBy, utf8 } from "../bytes.js";
import { assemblyOf, FILE, start } from "./subject.js";

export function describeSources(subject) {
  const { library, source } = subject;

  it("exports what a grader needs", () => {
    const verbs = ["assemble", "analyze", "decode", "encode", "disassemble", "createMachine"];
    const others = ["memoryHost", "SourceError", "DecodeError", "EncodeError", "OptionError"];
    expect(Object.keys(library)).toEqual(expect.arrayContaining([...verbs, ...others]));
  });

  it("assembles text or its bytes to bytes, a model and a source map", () => {
    const { bytes, model, sourceMap } = assemblyOf(subject);
    expect(library.assemble(utf8(source)).bytes).toEqual(bytes);
    expect(model).toEqual(library.decode(bytes));
    expect(library.encode(model)).toEqual(bytes);
    expect(library.disassemble(model)).toBe(library.disassemble(bytes));

    const lines = source.split("\n");
    expect(sourceMap.file).toBe(FILE);
    expect(sourceMap.lines.size).toBeGreaterThan(0);
    for (const [address, line] of sourceMap.lines) {
      expect(lines[line - 1].slice(sourceMap.columns.get(address) - 1)).toMatch(/^\S/);
    }
    expect([...sourceMap.columns.keys()]).toEqual([...sourceMap.lines.keys()]);
  });

  it("runs bytes, a model and an assembly alike, and uses the assembly's source map", () => {
    const assembly = assemblyOf(subject);
    const [first, ...others] = [assembly, assembly.bytes, assembly.model].map((program) => {
      const { machine, heard } = start(subject, undefined, program);
      return [machine.run(subject.steps).status, machine.steps, heard().output];
    });
    expect(first[1]).toBeGreaterThan(10);
    expect(others).toEqual([first, first]);

    const { machine } = start(subject);
    machine.run(5);
    expect(machine.frames()[0]).toMatchObject({
      file: FILE,
      line: machine.lines().get(machine.pc),
    });
    expect(machine.frames()[0].line).toBeGreaterThan(0);
    const { sourceMap } = assembly;
    const mapped = { ...subject, options: { ...subject.options, sourceMap } };
    expect(start(mapped, undefined, assembly.bytes).machine.lines()).toEqual(sourceMap.lines);
  });

  it.each([[source], [null], [{}], [7]])("says what a program must be (%#)", (program) => {
    expect(() => library.createMachine(program)).toThrow("bytes, a model or an assembly");
  });

  it.each([
    [{}, { sourcemap: {} }, 'unknown option "sourcemap"; did you mean "sourceMap"?'],
    [{}, { xyzzy: 1 }, 'unknown option "xyzzy"'],
    [{}, { write() {} }, '"write" belongs in the host'],
    [{ seed: 1 }, {}, '"seed" is an option'],
    [{ write() {}, sourceMap: {} }, {}, '"sourceMap" is an option'],
    [{ wirte() {} }, {}, 'did you mean "write"?'],
  ])("refuses the host %o with the options %o", (host, options, reason) => {
    const error = thrownBy(() => library.createMachine(assemblyOf(subject), host, options));
    expect([error.name, error.message]).toEqual(["OptionError", expect.stringContaining(reason)]);
  });

  it("takes the options that a grader gives to every machine", () => {
    const options = { seed: 1, timeLimit: 1000, engine: "interpreter", ...subject.options };
    expect(start({ ...subject, options }).machine.run(1).status).toBe("budget");
  });

  it.each([
    ["right", source, false],
    ["wrong", subject.wrong ?? `${source}\n§ §\n`, true],
  ])("finds where names are defined and used in a source that is %s", (_, text, isWrong) => {
    const { diagnostics, symbols } = library.analyze(text);
    expect(diagnostics.some(({ severity }) => severity === "error")).toBe(isWrong);
    const { definitions, uses } = symbols.find(({ name }) => name === subject.symbol);
    expect([definitions.length > 0, uses.length > 0]).toEqual([true, true]);
    for (const { name, definitions, uses } of symbols) {
      for (const { line, column, offset, length } of [...definitions, ...uses]) {
        const written = text.slice(offset, offset + length);
        expect(written.toLowerCase()).toBe(name.toLowerCase());
        expect(text.split("\n")[line - 1].startsWith(written, column - 1)).toBe(true);
      }
    }
  });

  it("analyses any text, and finds what the assembler does", () => {
    const edit = fc.tuple(fc.nat(source.length), fc.nat(12), fc.string({ maxLength: 3 }));
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
        const text = edits.reduce(
          (rest, [at, cut, added]) => rest.slice(0, at) + added + rest.slice(at + cut),
          source,
        );
        let expected;
        try {
          expected = library.assemble(text).warnings;
        } catch (error) {
          expected = error.diagnostics;
        }
        expect(library.analyze(text).diagnostics).toEqual(expected);
      }),
    );
  });
}
