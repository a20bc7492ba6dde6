import { Access, Op, type Code } from "@vm/wasm";
import { FRAME_POINTER, STACK_POINTER } from "../machine/resources.js";
import { Action, isLoad, Operator, type Step, type Term } from "../machine/step.js";
import { DATA_BASE_ADDRESS } from "../program.js";
import { HEAP_COUNTS_AT, STACK_ADDRESS_AT, STACK_COUNTS_AT, STACK_PLACE_AT } from "./transfer.js";

/** What emitting one instruction needs of the function around it. */
export interface Scope {
  code: Code;
  /** The local of a register of the current window. */
  localOf: (register: number) => number;
  /** Emits a stop in front of the instruction, so that the interpreter runs it. */
  stop: () => void;
  /** Two locals for any use. */
  scratch: [number, number];
  /** The place of the data in the memory. */
  dataAt: number;
}

/** An access, and the base-2 logarithm of its size. */
type Sized = [access: Access, scale: number];

const OPS: Partial<Record<Operator, Op>> = {
  [Operator.Add]: Op.I32Add,
  [Operator.Subtract]: Op.I32Sub,
  [Operator.Multiply]: Op.I32Mul,
  [Operator.And]: Op.I32And,
  [Operator.Or]: Op.I32Or,
  [Operator.Xor]: Op.I32Xor,
  [Operator.ShiftLeft]: Op.I32Shl,
  [Operator.ShiftRight]: Op.I32ShrS,
  [Operator.ShiftRightUnsigned]: Op.I32ShrU,
  [Operator.Divide]: Op.I32DivS,
  [Operator.DivideUnsigned]: Op.I32DivU,
  [Operator.Remainder]: Op.I32RemS,
  [Operator.RemainderUnsigned]: Op.I32RemU,
  [Operator.Equal]: Op.I32Eq,
  [Operator.NotEqual]: Op.I32Ne,
  [Operator.Less]: Op.I32LtS,
  [Operator.LessOrEqual]: Op.I32LeS,
  [Operator.Greater]: Op.I32GtS,
  [Operator.GreaterOrEqual]: Op.I32GeS,
  [Operator.Below]: Op.I32LtU,
  [Operator.BelowOrEqual]: Op.I32LeU,
  [Operator.Above]: Op.I32GtU,
  [Operator.AboveOrEqual]: Op.I32GeU,
};

const LOADS: Partial<Record<Operator, Sized>> = {
  [Operator.LoadSigned1]: [Access.I32Load8S, 0],
  [Operator.LoadUnsigned1]: [Access.I32Load8U, 0],
  [Operator.LoadSigned2]: [Access.I32Load16S, 1],
  [Operator.LoadUnsigned2]: [Access.I32Load16U, 1],
  [Operator.Load4]: [Access.I32Load, 2],
};

const STORES: Partial<Record<Action, Sized>> = {
  [Action.Store1]: [Access.I32Store8, 0],
  [Action.Store2]: [Access.I32Store16, 1],
  [Action.Store4]: [Access.I32Store, 2],
};

/** Whether compiled code may have to stop in front of an instruction that is not a jump. */
export function canStop({ action, terms }: Step): boolean {
  const isChecked = (term: Term): boolean =>
    isLoad(term.operator) || badOperands(term) !== undefined;
  return action in STORES || action === Action.Copy || terms.some(isChecked);
}

/** Pushes the value of an instruction's expression. */
export function emitValue(scope: Scope, step: Step): void {
  const { code } = scope;
  const push = ({ isRegister, operand }: Term): Code =>
    isRegister ? code.get(scope.localOf(operand)) : code.i32(operand);

  for (const term of step.terms) {
    const load = LOADS[term.operator];
    if (load) {
      emitPlace(scope, step, load[1]);
      code.access(load[0], scope.dataAt);
      continue;
    }
    const bad = badOperands(term);
    if (bad) {
      push(term).i32(bad.first).op(Op.I32Sub).i32(bad.count).op(Op.I32LtU).if(scope.stop);
    }
    push(term);
    const op = OPS[term.operator];
    if (op !== undefined) code.op(op);
  }
}

/** Emits the instruction if it is a store. */
export function emitStore(scope: Scope, step: Step): void {
  const store = STORES[step.action];
  if (!store) return;
  emitValue(scope, step);
  emitPlace(scope, step, store[1]);
  scope.code.get(scope.localOf(step.register)).access(store[0], scope.dataAt);
}

/** The operands for which WebAssembly would trap or go on, where the machine does otherwise. */
function badOperands(term: Term): { first: number; count: number } | undefined {
  const { operator, isRegister, operand } = term;
  const within = (first: number, count: number): ReturnType<typeof badOperands> =>
    isRegister || (operand - first) >>> 0 < count ? { first, count } : undefined;
  switch (operator) {
    case Operator.ShiftLeft:
    case Operator.ShiftRight:
    case Operator.ShiftRightUnsigned:
      return within(32, 2 ** 32 - 32);
    case Operator.Divide:
      return within(-1, 2);
    case Operator.DivideUnsigned:
    case Operator.Remainder:
    case Operator.RemainderUnsigned:
      return within(0, 1);
    default:
      return undefined;
  }
}

/** Turns the address on the stack into a place relative to the data's, or stops. */
function emitPlace(
  { code, scratch: [address, place], stop }: Scope,
  step: Step,
  scale: number,
): void {
  const read = (at: number): Code => code.i32(0).access(Access.I32Load, at);
  /** Rotating moves the low bits to the top, so one comparison checks range and alignment. */
  const isWithin = (countsAt: number): void => {
    if (scale > 0) code.i32(scale).op(Op.I32Rotr);
    read(countsAt + 4 * scale).op(Op.I32LtU);
  };
  const tryHeap = (): void => {
    code.get(address).i32(DATA_BASE_ADDRESS).op(Op.I32Sub).tee(place);
    isWithin(HEAP_COUNTS_AT);
  };
  const tryStack = (): void => {
    code.get(address);
    read(STACK_ADDRESS_AT).op(Op.I32Sub).tee(place);
    isWithin(STACK_COUNTS_AT);
    code.get(place);
    read(STACK_PLACE_AT).op(Op.I32Add).set(place);
  };

  const isOnStack = step.terms.some(
    ({ isRegister, operand }) => isRegister && [FRAME_POINTER, STACK_POINTER].includes(operand),
  );
  code.set(address).block((found) => {
    for (const attempt of isOnStack ? [tryStack, tryHeap] : [tryHeap, tryStack]) {
      attempt();
      code.brIf(found);
    }
    stop();
  });
  code.get(place);
}
