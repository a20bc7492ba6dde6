import type { BeamFile, Instruction } from "./model.js";
import type { FunctionName } from "./queries.js";
import { atomAt, findAtoms, findChunk } from "./tables.js";

/** One function's part of the code. {@link listFunctions} returns them. */
export interface BeamFunction extends FunctionName {
  /** The label that calls go to. */
  entry: number;
  /** Whether other modules can call it. */
  exported: boolean;
  /** The model's own instructions, from the label before `func_info`. */
  instructions: Instruction[];
}

/** Splits the code into its functions. */
export function listFunctions(file: BeamFile): BeamFunction[] {
  const code =
    findChunk(file, "Code")?.instructions.filter(({ op }) => op !== "int_code_end") ?? [];
  const atoms = findAtoms(file);
  const exports = new Set(findChunk(file, "ExpT")?.entries.map(({ label }) => label));

  const headers: number[] = [];
  code.forEach(({ op }, index) => op === "func_info" && headers.push(index));
  const starts = headers.map((header, index) => (index === 0 ? 0 : startOf(code, header)));

  return headers.map((header, index) => {
    const [, name, arity] = code[header].operands;
    const end = starts.at(index + 1);
    const label = code.slice(header, end).find(({ op }) => op === "label");
    const entry = Number(label?.operands[0].value ?? 0);
    return {
      name: atomAt(atoms, Number(name.value)),
      arity: Number(arity.value),
      entry,
      exported: exports.has(entry),
      instructions: code.slice(starts[index], end),
    };
  });
}

/** A function opens with a label and a `line`, in either order, and then `func_info`. */
function startOf(code: Instruction[], header: number): number {
  const before = code[header - 1].op;
  if (before !== "label" && before !== "line") return header;
  return code[header - 2].op === (before === "line" ? "label" : "line") ? header - 2 : header - 1;
}
