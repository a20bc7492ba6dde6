import { signExtend } from "@vm/binary";
import { NONE } from "@vm/nxt-rxe";
import { orderOf, refuse } from "../data/scalars.js";
import { comparer } from "../data/values.js";
import { outcomesOf } from "./arithmetic.js";
import type { Compiler, Context, Operands } from "./context.js";

/** Whether the first argument is a variable that holds the target, and not the target itself. */
const isIndirect = ({ instruction }: Operands): boolean => instruction.op.endsWith("var");

function clumpOf(operands: Operands): () => number {
  return isIndirect(operands) ? operands.unsigned(0) : () => operands.args[0];
}

export function jumpTarget(
  { instruction: { address, args } }: Operands,
  { indexes }: Context,
): number {
  return (
    indexes.get(address + signExtend(args[0], 16)) ?? refuse("the jump leads to no instruction")
  );
}

function branch(condition: (operands: Operands, context: Context) => () => boolean): Compiler {
  return (operands, context) => {
    const holds = condition(operands, context);
    if (!isIndirect(operands)) {
      const target = jumpTarget(operands, context);
      return () => (holds() ? target : undefined);
    }
    const { indexes, program, scheduler } = context;
    const offset = operands.unsigned(0);
    return () => {
      if (!holds()) return undefined;
      const target = indexes.get(program.clumps[scheduler.current].start + offset());
      return target ?? refuse(`there is no instruction at word ${offset()} of the clump`);
    };
  };
}

const jump = branch(() => () => true);

const branchOnComparison = branch((operands, { memory }) => {
  const [left, right, outcomes] = [operands.item(1), operands.item(2), outcomesOf(operands)];
  const order = comparer(left, right);
  return () => (order(memory.load(left), memory.load(right)) & outcomes) > 0;
});

/** It takes every type as signed. */
const branchOnTest = branch((operands) => {
  const [read, outcomes] = [operands.unsigned(1), outcomesOf(operands)];
  return () => (orderOf(read() | 0, 0) & outcomes) > 0;
});

const call: Compiler = (operands, { scheduler, memory }) => {
  const [callee, { id }, set] = [clumpOf(operands), operands.scalar(1), operands.setter(1)];
  return () => {
    const clump = callee();
    set((memory.integers[id] & ~0xff) | scheduler.current);
    scheduler.call(clump);
  };
};

function onClump(method: "finishInto" | "stop" | "start"): Compiler {
  return (operands, { scheduler }) => {
    const clump = clumpOf(operands);
    return () => scheduler[method](clump());
  };
}

export const CONTROL: Record<string, Compiler> = {
  jmp: jump,
  jmpabsvar: jump,
  brcmp: branchOnComparison,
  brcmpabsvar: branchOnComparison,
  brtst: branchOnTest,
  brtstabsvar: branchOnTest,
  subcall: call,
  subcallvar: call,
  finclumpimmed: onClump("finishInto"),
  finclumpvar: onClump("finishInto"),
  stopclump: onClump("stop"),
  stopclumpvar: onClump("stop"),
  startclump: onClump("start"),
  startclumpvar: onClump("start"),

  subret(operands, { scheduler }) {
    const caller = operands.unsigned(0);
    return () => scheduler.return(caller() & 0xff);
  },

  finclump({ args }, { scheduler }) {
    return () => scheduler.finish(signExtend(args[0], 16), signExtend(args[1], 16));
  },

  stop(operands, { scheduler }) {
    const isConfirmed = operands.unsigned(0, 1);
    return () => (isConfirmed() ? scheduler.abort() : undefined);
  },

  acquire(operands, { scheduler }) {
    const { id } = operands.mutex(0);
    return () => scheduler.acquire(id);
  },

  release(operands, { scheduler }) {
    const { id } = operands.mutex(0);
    return () => scheduler.release(id);
  },

  priority({ args: [clump, quantum] }, { scheduler }) {
    return () => scheduler.setQuantum(clump, quantum & 0xff);
  },

  wait(operands, { scheduler }) {
    const set = operands.args[0] === NONE ? undefined : operands.setter(0);
    const duration = operands.unsigned(1, 0);
    return () => {
      const milliseconds = duration();
      set?.(scheduler.state.time);
      scheduler.sleep(milliseconds);
    };
  },

  waiti({ args }, { scheduler }) {
    return () => scheduler.sleep(args[0]);
  },

  waitv(operands, { scheduler }) {
    const duration = operands.unsigned(0);
    return () => scheduler.sleep(duration());
  },

  gettick(operands, { scheduler }) {
    const set = operands.setter(0);
    return () => set(scheduler.state.time);
  },
};
