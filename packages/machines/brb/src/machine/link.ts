import { OPERATIONS, type OperationName } from "../bril/operations.js";
import { splitBody, type BrilFunction, type Instruction, type Program } from "../bril/program.js";
import { pointee, typesAgree } from "../bril/types.js";
import { NO_SLOT, Opcode, type Image, type Routine, type Step } from "./image.js";
import { ASSIGNED, DEFINED, EVERY_KIND, kindsOf, Tag, tagOfLiteral, type Kinds } from "./values.js";

const OPCODES: Record<OperationName, Opcode> = {
  const: Opcode.ConstWord,
  id: Opcode.Copy,
  add: Opcode.Add,
  sub: Opcode.Sub,
  mul: Opcode.Mul,
  div: Opcode.Div,
  eq: Opcode.Eq,
  lt: Opcode.Lt,
  gt: Opcode.Gt,
  le: Opcode.Le,
  ge: Opcode.Ge,
  not: Opcode.Not,
  and: Opcode.And,
  or: Opcode.Or,
  jmp: Opcode.Jump,
  br: Opcode.Branch,
  call: Opcode.Call,
  ret: Opcode.Return,
  print: Opcode.Print,
  nop: Opcode.Nop,
  alloc: Opcode.Alloc,
  free: Opcode.Free,
  store: Opcode.Store,
  load: Opcode.Load,
  ptradd: Opcode.PointerAdd,
  fadd: Opcode.FloatAdd,
  fsub: Opcode.FloatSub,
  fmul: Opcode.FloatMul,
  fdiv: Opcode.FloatDiv,
  feq: Opcode.FloatEq,
  flt: Opcode.FloatLt,
  fgt: Opcode.FloatGt,
  fle: Opcode.FloatLe,
  fge: Opcode.FloatGe,
  float2bits: Opcode.FloatToBits,
  bits2float: Opcode.BitsToFloat,
  ceq: Opcode.CharEq,
  clt: Opcode.CharLt,
  cgt: Opcode.CharGt,
  cle: Opcode.CharLe,
  cge: Opcode.CharGe,
  char2int: Opcode.CharToInt,
  int2char: Opcode.IntToChar,
  phi: Opcode.Phi,
  set: Opcode.Copy,
  get: Opcode.Copy,
  undef: Opcode.Undef,
  speculate: Opcode.Speculate,
  guard: Opcode.Guard,
  commit: Opcode.Commit,
};

/**
 * Resolves the names of a checked program. Snapshots hold addresses and slot numbers, so a change
 * to how either is assigned needs a new snapshot version.
 */
export function link(program: Program): Image {
  const routines = program.functions.map(createRoutine);
  /** A name that several functions have resolves to none. */
  const byName = new Map<string, Routine | undefined>();
  for (const routine of routines) {
    const { name } = routine.source;
    byName.set(name, byName.has(name) ? undefined : routine);
  }
  const steps: Step[] = [];
  for (const routine of routines) new RoutineLinker(routine, steps, byName).link();

  let main = byName.get("main");
  if (!main) {
    main = { ...createRoutine({ name: "main", args: [], instrs: [] }), start: steps.length };
    main.end = steps.push(createStep(Opcode.NoMain, main));
  }
  return { program, steps, routines, main };
}

function createRoutine(source: BrilFunction): Routine {
  return { source, start: 0, end: 0, names: [], variableCount: 0 };
}

function createStep(op: Opcode, routine: Routine, source?: Instruction): Step {
  return {
    op,
    routine,
    source,
    dest: NO_SLOT,
    args: [],
    accepts: [],
    result: 0,
    cells: 0,
    targets: [],
    marks: [],
    value: undefined,
    callee: undefined,
  };
}

class RoutineLinker {
  readonly #variables = new Map<string, number>();
  /** What `set` writes and `get` reads. */
  readonly #shadows = new Map<string, number>();
  /** The slot of the mark before the current one. The current one's is the next. */
  #previousMark = NO_SLOT;

  constructor(
    private readonly routine: Routine,
    private readonly steps: Step[],
    private readonly byName: Map<string, Routine | undefined>,
  ) {}

  link(): void {
    const { routine, steps } = this;
    const { instructions, labels } = splitBody(routine.source);
    for (const { name } of routine.source.args) this.#slot(name);
    for (const { op, args, dest } of instructions) {
      for (const name of op === "set" ? args.slice(1) : args) this.#slot(name);
      if (dest !== undefined) this.#slot(dest);
    }
    routine.variableCount = routine.names.length;
    routine.start = steps.length;

    // As in fastbrili, a call remembers the last two labelled instructions that it ran.
    const hasPhi = instructions.some(({ op }) => op === "phi");
    const marked = new Set(hasPhi ? labels.values() : []);
    if (hasPhi) {
      this.#previousMark = routine.names.push("previous label", "current label") - 2;
      this.#mark(this.#previousMark, 0);
      this.#mark(this.#previousMark + 1, 0);
    }
    const addresses = instructions.map((instruction, index) => {
      const address = steps.length;
      if (marked.has(index)) this.#passLabel(index);
      steps.push(this.#translate(instruction, labels));
      return address;
    });
    addresses.push(steps.length);
    routine.end = steps.push(createStep(Opcode.End, routine));
    for (const step of steps.slice(routine.start))
      step.targets = step.targets.map((at) => addresses[at]);
  }

  #slot(name: string, scope = this.#variables): number {
    const slot = scope.get(name) ?? this.routine.names.push(name) - 1;
    scope.set(name, slot);
    return slot;
  }

  #mark(dest: number, index: number): void {
    const step = createStep(Opcode.Mark, this.routine);
    this.steps.push({ ...step, dest, value: BigInt(index), result: 1 << Tag.Int });
  }

  #passLabel(index: number): void {
    const dest = this.#previousMark;
    const step = createStep(Opcode.Remember, this.routine);
    this.steps.push({ ...step, dest, args: [dest + 1], accepts: [EVERY_KIND] });
    this.#mark(dest + 1, index);
  }

  #translate(source: Instruction, labels: Map<string, number>): Step {
    const { op, dest, type, value = 0n } = source;
    const operation = OPERATIONS[op];
    const step = createStep(OPCODES[op], this.routine, source);
    if (dest !== undefined) step.dest = this.#slot(dest);
    step.args = source.args.slice(op === "set" ? 1 : 0).map((name) => this.#slot(name));
    step.accepts = step.args.map((_, index) => kindsOf(operation.args?.[index]));
    step.result = kindsOf(operation.result ?? type);
    step.targets = source.labels.map((label) => labels.get(label) ?? 0);

    switch (op) {
      case "const":
        if (typeof value === "bigint") step.op = Opcode.ConstInt;
        if (typeof value === "number") step.op = Opcode.ConstFloat;
        return { ...step, value, result: 1 << tagOfLiteral(value) };
      case "undef":
        return { ...step, result: 1 << Tag.Undef };
      case "set":
        return { ...step, dest: this.#slot(source.args[0], this.#shadows) };
      case "get":
        return { ...step, args: [this.#slot(dest ?? "", this.#shadows)], accepts: [ASSIGNED] };
      case "phi": {
        const args = [...step.args, this.#previousMark];
        return {
          ...step,
          args,
          accepts: args.map(() => EVERY_KIND),
          marks: step.targets,
          targets: [],
        };
      }
      case "print":
        return { ...step, accepts: step.args.map(() => DEFINED) };
      case "ret":
        return step.args.length > 0 ? { ...step, op: Opcode.ReturnValue } : step;
      case "alloc":
        return pointee(type)
          ? { ...step, cells: kindsOf(pointee(type)) }
          : { ...step, op: Opcode.Invalid };
      case "call": {
        const callee = this.byName.get(source.funcs[0]);
        if (callee?.source.args.length !== step.args.length)
          return { ...step, op: Opcode.Invalid, callee };
        const accepts = callee.source.args.map((parameter) => kindsOf(parameter.type));
        return { ...step, callee, accepts, result: acceptedReturns(source, callee.source) };
      }
      default:
        return step;
    }
  }
}

/** `Unset` stands for returning nothing. A call that disagrees with its callee accepts no return. */
function acceptedReturns({ dest, type }: Instruction, callee: BrilFunction): Kinds {
  if (dest === undefined) return callee.type ? 0 : 1 << Tag.Unset;
  return type && callee.type && typesAgree(type, callee.type) ? kindsOf(type) : 0;
}
