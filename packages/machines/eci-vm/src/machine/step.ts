import { opcodeAt, readOperands } from "../code.js";
import { FRAME_POINTER } from "./resources.js";

/** What an instruction does with the value of its expression. */
export const enum Action {
  Set,
  Store1,
  Store2,
  Store4,
  Branch,
  Jump,
  JumpIndirect,
  Switch,
  Call,
  CallIndirect,
  Return,
  LeaveAndReturn,
  Enter,
  Leave,
  Copy,
  Syscall,
  Illegal,
}

/** How a term changes the value so far. */
export const enum Operator {
  Start,
  Add,
  Subtract,
  Multiply,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  ShiftRightUnsigned,
  Divide,
  DivideUnsigned,
  Remainder,
  RemainderUnsigned,
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Below,
  BelowOrEqual,
  Above,
  AboveOrEqual,
  LoadSigned1,
  LoadUnsigned1,
  LoadSigned2,
  LoadUnsigned2,
  Load4,
}

export interface Term {
  operator: Operator;
  isRegister: boolean;
  /** A register's number or a signed constant. A load has none. */
  operand: number;
}

/** An instruction as both engines take it: its effect, with its operands filled in. */
export interface Step {
  action: Action;
  /** The register that is written or stored, or that points to the source of a COPY. */
  register: number;
  terms: Term[];
  address: number;
  next: number;
  /** Where a direct jump or call goes. No instruction need start there. */
  target: number;
  /** The number of CASEs of a SWITCH, or of bytes of a COPY. */
  count: number;
}

export const CASE_SIZE = 4;

const ACTIONS: Record<string, Action> = {
  set: Action.Set,
  store1: Action.Store1,
  store2: Action.Store2,
  store4: Action.Store4,
  branch: Action.Branch,
  jump: Action.Jump,
  jumpIndirect: Action.JumpIndirect,
  switch: Action.Switch,
  call: Action.Call,
  callIndirect: Action.CallIndirect,
  return: Action.Return,
  leaveAndReturn: Action.LeaveAndReturn,
  enter: Action.Enter,
  leave: Action.Leave,
  copy: Action.Copy,
  syscall: Action.Syscall,
  illegal: Action.Illegal,
};

const OPERATORS: Record<string, Operator | undefined> = {
  "+": Operator.Add,
  "-": Operator.Subtract,
  "*": Operator.Multiply,
  "&": Operator.And,
  "|": Operator.Or,
  "^": Operator.Xor,
  "<<": Operator.ShiftLeft,
  ">>": Operator.ShiftRight,
  ">>u": Operator.ShiftRightUnsigned,
  "/": Operator.Divide,
  "/u": Operator.DivideUnsigned,
  "%": Operator.Remainder,
  "%u": Operator.RemainderUnsigned,
  "==": Operator.Equal,
  "!=": Operator.NotEqual,
  "<": Operator.Less,
  "<=": Operator.LessOrEqual,
  ">": Operator.Greater,
  ">=": Operator.GreaterOrEqual,
  "<u": Operator.Below,
  "<=u": Operator.BelowOrEqual,
  ">u": Operator.Above,
  ">=u": Operator.AboveOrEqual,
  smem1: Operator.LoadSigned1,
  umem1: Operator.LoadUnsigned1,
  smem2: Operator.LoadSigned2,
  umem2: Operator.LoadUnsigned2,
  mem4: Operator.Load4,
};

export function isLoad(operator: Operator): boolean {
  return operator >= Operator.LoadSigned1;
}

/** Where a SWITCH goes for each value. The last is the default. */
export function switchTargets({ next, count }: Step): number[] {
  return Array.from({ length: count + 1 }, (_, index) => next + CASE_SIZE * index);
}

/** How many windows an instruction moves up. */
export function windowChange({ action }: Step): number {
  if (action === Action.Enter) return 1;
  return action === Action.Leave || action === Action.LeaveAndReturn ? -1 : 0;
}

export function readStep(code: Uint8Array, address: number): Step {
  const opcode = opcodeAt(code, address);
  const values = opcode ? readOperands(code, address, opcode) : [];
  const { operands = [], size = 1, effect = "illegal" } = opcode ?? {};
  const indexOf = (name: string): number => operands.findIndex(({ field }) => field === name);
  const valueOf = (name: string): number => values[indexOf(name)] ?? 0;

  function termOf(operator: Operator, word: string): Term {
    if (word === "fp") return { operator, isRegister: true, operand: FRAME_POINTER };
    const index = indexOf(word);
    if (index < 0) return { operator, isRegister: false, operand: Number(word) | 0 };
    return {
      operator,
      isRegister: operands[index].kind === "register",
      operand: values[index] | 0,
    };
  }

  const [head, expression = "0"] = effect.split(": ");
  const [name, register] = head.split(" ");
  const terms: Term[] = [];
  let operator = Operator.Start;
  for (const word of expression.split(" ")) {
    const found = OPERATORS[word];
    if (found === undefined) terms.push(termOf(operator, word));
    else if (isLoad(found)) terms.push(termOf(found, "0"));
    else operator = found;
  }

  const action = ACTIONS[name];
  const next = address + size;
  const count = action === Action.Copy ? valueOf("s") >>> 0 : valueOf("imm");
  const target = next + valueOf("pcr");
  return { action, register: valueOf(register), terms, address, next, target, count };
}
