import { Op, ValueType, type Code } from "@vm/wasm";
import { CALL_SIZE, CallField } from "../machine/layout.js";
import { Mark } from "../machine/processor.js";
import { Kind } from "../machine/store.js";
import type { Instruction } from "../model.js";
import { frameOf, type Place } from "./flow.js";
import type { Context, Frame } from "./frame.js";
import { Parameter, Word } from "./transfer.js";
import type { Emit } from "./values.js";

/** `mst`: pushes the mark of a call. */
export function markStack({ values, transfer }: Context, frame: Frame, level: number): void {
  const mark = [
    values.constant(Kind.Unset, 0),
    frame.addressOf(level, 0),
    values.inFrame(0),
    values.computed(Kind.Address, () => transfer.get(Word.Ep)),
    values.constant(Kind.Mark, 0),
  ];
  for (const cell of mark) frame.push(cell);
}

/** The rest of a `cup`, once memory has its mark: records the call, and calls a function. */
export function emitCall(
  { code, values, transfer }: Context,
  { pc, top, floor }: Place,
  instruction: Instruction,
  callee: number,
): void {
  transfer.setField(CallField.Site, () => code.i32(pc));
  transfer.setField(CallField.Mp, () => code.get(Parameter.Mp));
  transfer.setField(CallField.Floor, values.inFrame(floor).emit);
  code.get(Parameter.Fuel);
  values.inFrame(top - frameOf(instruction).top).emit();
  code.get(Parameter.Record).i32(CALL_SIZE).op(Op.I32Add);
  code.i32(0);
  transfer.call(callee);
}

/** `rtn` retreats unless there is a call, and the mark still leads back to it. It restores ep. */
export function checkReturn(
  { code, values, transfer, isStrict }: Context,
  frame: Frame,
  instructions: readonly Instruction[],
  hasResult: boolean,
): void {
  const returnAddress = (): Code => transfer.getField(CallField.Site).i32(1).op(Op.I32Add);
  function requireCell(offset: Mark, kind: Kind, expected: Emit): void {
    const cell = frame.at(offset);
    frame.requireKind(cell, kind);
    frame.retreatIf(() => {
      values.emitAs(cell, ValueType.I32);
      expected();
      code.op(Op.I32Ne);
    });
  }

  frame.retreatIf(() => code.get(Parameter.Record).op(Op.I32Eqz));
  if (instructions.at(-1)?.op === "cup") {
    frame.retreatIf(() => returnAddress().i32(instructions.length).op(Op.I32Eq));
  }
  requireCell(Mark.DynamicLink, Kind.Address, () => transfer.getField(CallField.Mp));
  requireCell(Mark.ReturnAddress, Kind.Return, returnAddress);
  if (hasResult && isStrict) {
    const result = frame.at(Mark.Result);
    frame.retreatIf(() => {
      values.emitKind(result);
      code.i32(Kind.Unset).op(Op.I32Eq);
    });
  }
  transfer.set(Word.Ep, frame.require(frame.at(Mark.ExtremePointer), "ordinal"));
}
