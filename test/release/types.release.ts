import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, inject, it } from "vitest";
import { examplesOf, PAGES } from "#testing/doc-examples";
import { listPublished, root } from "../../scripts/workspace.js";

// These compile what a user would write, as strict TypeScript, against the installed declarations.

const OPTIONS = {
  strict: true,
  noEmit: true,
  module: ts.ModuleKind.Node16,
  target: ts.ScriptTarget.ES2023,
  types: ["node"],
  typeRoots: [join(root, "node_modules/@types")],
};

function compile(name, files) {
  const folder = join(inject("everything"), name);
  mkdirSync(folder);
  const paths = Object.entries(files).map(([file, text]) => {
    writeFileSync(join(folder, file), text);
    return join(folder, file);
  });
  const program = ts.createProgram(paths, OPTIONS);
  const host = {
    getCurrentDirectory: () => folder,
    getCanonicalFileName: String,
    getNewLine: () => "\n",
  };
  return { program, paths, errors: ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host) };
}

it("takes every example of the docs as it stands", () => {
  // Blank lines put each example where it is on its page, so that an error has the right line.
  const files = PAGES.flatMap((page) =>
    examplesOf(page).map(({ code, line }) => [
      `${page.replaceAll("/", "_")}.${line}.mts`,
      "\n".repeat(line - 1) + code,
    ]),
  );
  expect(files.length).toBeGreaterThan(PAGES.length);
  expect(compile("examples", Object.fromEntries(files)).errors).toBe("");
});

it("takes ordinary uses of the readers without a cast", () => {
  const text = readFileSync(new URL("usage.ts", import.meta.url), "utf8");
  expect(compile("usage", { "usage.mts": text }).errors).toBe("");
});

it("refuses a part of a decoded term among plain values, and nothing else", () => {
  const text = `import * as erlang from "@vm/erlang-term";
    const { asTerm, atom, decode, encode, fromJS, pack, toJS, tuple, tupleOf, unpack } = erlang;
    declare const part: erlang.Term, anything: any, data: { type: "string"; value: string };
    declare function send(bytes: Uint8Array): void;
    const whole = decode(pack(1));
    const relay = <T,>(value: T) => send(encode(tuple(atom("ok"), fromJS(value))));
    send(pack([whole, asTerm(part), toJS(part), unpack(pack(1)), data, new Date(), relay]));
    send(pack(anything));
    send(pack({ anything, unknown: anything as unknown }));
    send(encode(tuple(anything, tuple(whole), 1)));
    [part].map(encode);
    let changing = atom("a");
    changing = { type: "atom", value: "b" };
    const plain: erlang.PlainValue = part;
    // @ts-expect-error
    send(pack(part));
    // @ts-expect-error
    send(pack({ list: [tupleOf(1, new Map([[1, part]]))] }));
    const made: erlang.Term[] = [fromJS(1), atom("a")];
    send(encode(tuple(made[0], made, fromJS({ made }))));
    let later = decode(pack(1));
    later = part;
    if (whole.type === "tuple") {
      whole.elements.push(part, { type: "atom", value: "a" });
      send(encode(tuple(asTerm(whole.elements[0]), whole.elements.map(asTerm))));
      // @ts-expect-error
      send(pack([tuple(atom("ok"), whole.elements[0])]));
      // @ts-expect-error
      encode(fromJS({ rest: whole.elements.slice(1) }));
    }
    // @ts-expect-error
    send(erlang.createEncoder({ packet: 4 }).encode([part]));`;
  expect(compile("terms", { "terms.mts": text }).errors).toBe("");
});

it("takes every machine's package for a MachinePackage", () => {
  const machines = listPublished().filter(({ group }) => group === "machines");
  const files = machines.map(({ name }) => [
    `${name}.mts`,
    `import * as system from "@vm/${name}";
    import type { MachinePackage } from "@vm/machine";
    const load = <Program,>(it: MachinePackage<Program>) => it.createMachine(it.assemble(""));
    new Blob([load(system).snapshot(), system.assemble(new ArrayBuffer(0)).bytes]);`,
  ]);
  expect(compile("machines", Object.fromEntries(files)).errors).toBe("");
});

it("lets `map` take a function that had one argument before it had options", () => {
  const functions = [
    ...["back", "brb", "corewar", "eci-vm", "edison", "isa16", "meld-vm", "niki", "nxt-rxe"]
      .concat("robot-cpu", "violet-vm")
      .map((name) => [name, "disassemble"]),
    ["edison", "fromWav"],
    ["machine", "memoryHost"],
    ["niki", "assemble"],
    ["niki", "formatWorld"],
  ];
  const files = functions.map(([name, call]) => [
    `${name}.${call}.mts`,
    `import { ${call} as call } from "@vm/${name}";
    ([] as Parameters<typeof call>[0][]).map(call);`,
  ]);
  expect(compile("mapped", Object.fromEntries(files)).errors).toBe("");
});

it("has no function that asks for a Uint8Array alone, or returns one that Blob would refuse", () => {
  const files = listPublished().map(({ name }) => [`${name}.mts`, `export * from "@vm/${name}";`]);
  const { program, paths, errors } = compile("exports", Object.fromEntries(files));
  const checker = program.getTypeChecker();
  const isWide = (type) => /Uint8Array<ArrayBufferLike>/.test(checker.typeToString(type));
  const signatures = paths
    .flatMap((path) =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))),
    )
    .flatMap((symbol) =>
      checker
        .getTypeOfSymbol(symbol)
        .getCallSignatures()
        .map((each) => [symbol.name, each]),
    );
  const odd = signatures.filter(([, signature]) =>
    [
      signature.getReturnType(),
      ...signature.parameters.slice(0, 1).map(checker.getTypeOfSymbol),
    ].some(isWide),
  );
  expect(errors).toBe("");
  expect(signatures.length).toBeGreaterThan(200);
  // These convert between kinds of arrays, or take or give a field of a model.
  const allowed = ["originalOr", "sectionData", "text", "textOf", "toBytes", "unshared"];
  expect([...new Set(odd.map(([name]) => name))].sort()).toEqual(allowed);
});
