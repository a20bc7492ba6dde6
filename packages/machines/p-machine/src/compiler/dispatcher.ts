import { Access, Op, ValueType, type Code } from "@vm/wasm";
import { CALL_SIZE, CallField, type Layout } from "../machine/layout.js";
import { addressOf, Column, Parameter, rowOf, Transfer, Word, WORD_SIZE } from "./transfer.js";

/** A region's function, and whether its `rtn` leaves a result. */
export interface Callee {
  index: number;
  hasResult: boolean;
}

/**
 * Emits the function that the engine calls. It runs the region that starts at an instruction. If
 * that returns, the caller is not on the native stack, so it looks for a region to go on with.
 * Regions call each other at most `maxDepth` deep.
 */
export function emitDispatcher(
  code: Code,
  callees: Callee[],
  layout: Layout,
  maxDepth: number,
): void {
  const transfer = new Transfer(code, layout);
  const { Fuel, Mp, Record, Selector } = Parameter;
  const [row, sp] = [code.local(ValueType.I32), code.local(ValueType.I32)];
  const getColumn = (column: Column): Code =>
    code.get(row).access(Access.I32Load, addressOf(rowOf(0) + column, layout));

  function limitDepth(): void {
    const deepest = (): Code =>
      code
        .get(Record)
        .i32(CALL_SIZE * maxDepth)
        .op(Op.I32Add);
    const last = CALL_SIZE * (layout.size - 1);
    transfer.set(Word.LastRecord, () => {
      deepest().i32(last);
      deepest().i32(last).op(Op.I32LtS).op(Op.Select);
    });
  }

  function popCall(): void {
    transfer.getField(CallField.Site).i32(1).op(Op.I32Add).set(Selector);
    transfer.getField(CallField.Mp).set(Mp);
    transfer.set(Word.Top, () => code.get(sp).get(Mp).op(Op.I32Sub));
    transfer.set(Word.Floor, () => transfer.getField(CallField.Floor).get(Mp).op(Op.I32Sub));
    code.get(Record).i32(CALL_SIZE).op(Op.I32Sub).set(Record);
  }

  code.block((decline) => {
    code.loop((again) => {
      code
        .get(Selector)
        .i32(WORD_SIZE * Column.End)
        .op(Op.I32Mul)
        .set(row);
      for (const name of ["Top", "Floor"] as const) {
        getColumn(Column[name]);
        transfer.get(Word[name]).op(Op.I32Ne).brIf(decline);
      }
      limitDepth();
      code.block((returned) => {
        const labels = callees.map(() => code.open()).reverse();
        getColumn(Column.Region).brTable([decline, ...labels], decline);
        for (const { index, hasResult } of callees) {
          code.end().get(Fuel).get(Mp).get(Record);
          getColumn(Column.Block);
          transfer.call(index);
          code
            .get(Mp)
            .i32(hasResult ? 0 : 1)
            .op(Op.I32Sub)
            .set(sp)
            .br(returned);
        }
      });
      popCall();
      code.br(again);
    });
  });
  transfer.saveParameters();
  code.get(Fuel);
}
