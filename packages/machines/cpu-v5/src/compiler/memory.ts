import { Access, Op } from "@vm/wasm";
import {
  ADDRESS_MASK,
  INSTRUCTION_SIZE,
  isUserAddress,
  MMIO_START,
  Since,
  USER_START,
} from "../architecture.js";
import { Cell, COMPILED_MAP, OUTPUT, OUTPUT_SIZE } from "../machine/layout.js";
import type { Transfer } from "../opcodes.js";
import { cellsInMemory, type Context } from "./context.js";
import type { Step } from "./plan.js";

/** A place in the guest's memory that has been checked. */
interface Checked {
  /** Pushes the value at the address, as an `i64`. */
  load(): void;
  /** Writes the `i64` that `push` pushes. */
  store(push: () => void): void;
}

/** The loads of 1, 2, 4 and 8 bytes. */
const LOADS = [Access.I64Load8U, Access.I64Load16U, Access.I64Load32U, Access.I64Load];
const STORES = [Access.I64Store8, Access.I64Store16, Access.I64Store32, Access.I64Store];

export function emitTransfer(context: Context, step: Step, transfer: Transfer): void {
  const { cells, version } = context;
  const { isStore, isIndexed, width } = transfer;
  const { rd, ra, rb, imm32 } = step;
  const address = imm32 & ADDRESS_MASK;
  const place = isIndexed
    ? checkIndexed(context, step, ra, imm32, width, isStore)
    : checkAbsolute(context, address, width, isStore);

  if (!isIndexed && address >= MMIO_START && version >= Since.Traps) emitPrint(context, ra);
  else if (isStore) place.store(() => cells.get(isIndexed ? rb : ra));
  else cells.set(rd, () => place.load());
}

/** Gives up unless a cell plus an offset is an aligned user address, and for a store is not code. */
export function checkIndexed(
  context: Context,
  { storesAbove }: Step,
  base: number,
  offset: number,
  width: number,
  isStore: boolean,
): Checked {
  const { code, cells, scratch, codeEnd } = context;
  // Most stores go only above all code, where the range check says enough.
  const isClear = isStore && storesAbove >= codeEnd;
  const start = isClear ? codeEnd : USER_START;
  cells.get(base);
  code
    .i64(BigInt(offset - start))
    .op(Op.I64Add)
    .tee(scratch);
  // Rotating puts the bits that must be zero on top, so one comparison checks the alignment too.
  if (width > 1) code.i64(BigInt(Math.log2(width))).op(Op.I64Rotr);
  code.i64(BigInt((MMIO_START - start) / width)).op(Op.I64GeU);
  context.giveUpIf();

  const pushAddress = (): unknown => code.get(scratch).op(Op.I32WrapI64);
  if (isStore && !isClear) {
    pushAddress();
    code.i32(Math.log2(INSTRUCTION_SIZE)).op(Op.I32ShrU);
    code.access(Access.I32Load8U, COMPILED_MAP + start / INSTRUCTION_SIZE);
    context.giveUpIf();
  }
  return placeAt(context, pushAddress, start, width);
}

function checkAbsolute(
  context: Context,
  address: number,
  width: number,
  isStore: boolean,
): Checked {
  const { code, plan, version } = context;
  if (isStore && plan.has(address - (address % INSTRUCTION_SIZE))) context.giveUp();
  if (version >= Since.Protection && !isUserAddress(address)) {
    cellsInMemory(code).get(Cell.KernelMode);
    code.op(Op.I64Eqz);
    context.giveUpIf();
  }
  return placeAt(context, () => code.i32(0), address, width);
}

function placeAt({ code }: Context, pushBase: () => void, offset: number, width: number): Checked {
  return {
    load() {
      pushBase();
      code.access(LOADS[Math.log2(width)], offset);
    },
    store(push) {
      pushBase();
      push();
      code.access(STORES[Math.log2(width)], offset);
    },
  };
}

/** Adds a byte to the output. When that is full, the interpreter hands it to the host. */
function emitPrint(context: Context, register: number): void {
  const { code, cells, scratch } = context;
  const memory = cellsInMemory(code);
  memory.get(Cell.OutputLength);
  code.tee(scratch).i64(BigInt(OUTPUT_SIZE)).op(Op.I64Eq);
  context.giveUpIf();
  code.get(scratch).op(Op.I32WrapI64);
  cells.get(register);
  code.access(Access.I64Store8, OUTPUT);
  memory.set(Cell.OutputLength, () => code.get(scratch).i64(1n).op(Op.I64Add));
}
