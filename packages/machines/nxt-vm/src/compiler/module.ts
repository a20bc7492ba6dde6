import { Access, ModuleBuilder, Op, ValueType, type Code, type Signature } from "@vm/wasm";
import { WORD, type Layout } from "./layout.js";
import { RegionEmitter, type Imports, type Unit } from "./region.js";
import type { Block } from "./survey.js";

/** What compiled code calls. {@link Imports} says what each does. */
export type Services = Record<keyof Imports, (first: number, second: number) => unknown>;

const UNARY: Signature = { parameters: [ValueType.I32], results: [ValueType.I32] };
const BINARY: Signature = { parameters: [ValueType.I32, ValueType.I32], results: [ValueType.I32] };

/**
 * A module that exports `run`. That takes an instruction's index, runs until the fuel is too low or
 * the interpreter is needed, and returns the index at which it stopped.
 */
export function buildModule(
  regions: Block[][],
  program: Omit<Unit, "imports">,
  services: Services,
): ModuleBuilder {
  const builder = new ModuleBuilder();
  const imports: Imports = {
    perform: builder.import(BINARY, services.perform),
    fetch: builder.import(BINARY, services.fetch),
    commit: builder.import({ ...BINARY, results: [] }, services.commit),
    lendClump: builder.import({ ...UNARY, results: [] }, services.lendClump),
    claimsOn: builder.import(UNARY, services.claimsOn),
    lengthOf: builder.import(UNARY, services.lengthOf),
  };
  const unit = { ...program, imports };
  const functions = regions.map((blocks) => {
    const { index, code } = builder.define(BINARY);
    new RegionEmitter(unit, code).emit(blocks);
    return index;
  });
  emitRun(builder.define(UNARY, "run").code, functions, program.layout);
  return builder;
}

/** Calls one region after another. Like the firmware's, these calls need no stack. */
function emitRun(code: Code, functions: number[], { entries, fuel }: Layout): void {
  const next = 0;
  code.loop((again) => {
    code.block((stopped) => {
      code.block((outside) => {
        const labels = functions.map(() => code.open()).reverse();
        code.get(next).i32(WORD).op(Op.I32Mul).access(Access.I32Load, entries);
        code.brTable([outside, ...labels], outside);
        for (const index of functions) {
          code.end().get(next).i32(0).access(Access.I32Load, fuel).call(index);
          code.tee(next).i32(0).op(Op.I32GeS).brIf(again).br(stopped);
        }
      });
      code.get(next).op(Op.Return);
    });
  });
  code.get(next).i32(-1).op(Op.I32Xor);
}
