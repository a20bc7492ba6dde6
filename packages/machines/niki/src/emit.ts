import { formatListing, sourceMapOf } from "@vm/asm";
import type { Assembled, Expression, Layout, ProgramAssembly, Range, Target } from "@vm/asm";
import { decode, writeInstruction, type Program } from "./codec.js";
import { MEMORY_SIZE, type Instruction } from "./opcodes.js";

/** What the assembler and the compiler return. */
export type NikiAssembly = ProgramAssembly<Program>;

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
    model: decode(images.code),
    warnings,
    listing: () => formatListing(assembled),
    sourceMap: sourceMapOf(assembled),
  };
}
