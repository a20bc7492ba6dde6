import { formatListing, sourceMapOf } from "@vm/asm";
import type { Assembled, Assembly, Expression, Layout, Range, SourceMap, Target } from "@vm/asm";
import { writeInstruction } from "./codec.js";
import { MEMORY_SIZE, type Instruction } from "./opcodes.js";

/** What the assembler and the compiler return. */
export interface NikiAssembly extends Assembly {
  /** The address of each label or procedure, and the line of each instruction. */
  sourceMap: SourceMap;
}

export const TARGET: Target = { sections: { code: { end: MEMORY_SIZE } } };

export function emit(layout: Layout, range: Range, instruction: Instruction): void {
  layout.emit(range, { size: 1, write: (writer) => writeInstruction(writer, instruction) });
}

/** Jumps if A is set. */
export function emitBranch(layout: Layout, range: Range, address: Expression): void {
  layout.emit(range, {
    size: 2,
    write(writer, place) {
      writeInstruction(writer, {
        op: "CJMP",
        target: place.integer(address, 0, MEMORY_SIZE - 1, "the address"),
      });
    },
  });
}

export function emitJump(layout: Layout, range: Range, address: Expression): void {
  emit(layout, range, { op: "SR", register: "A", value: 1 });
  emitBranch(layout, range, address);
}

export function resultOf(assembled: Assembled): NikiAssembly {
  const { images, warnings } = assembled;
  return {
    bytes: images.code,
    warnings,
    listing: () => formatListing(assembled),
    sourceMap: sourceMapOf(assembled),
  };
}
