import type { Constants } from "../constants.js";
import { MARK_SIZE, type Behaviour } from "../machine/processor.js";
import type { Instruction } from "../model.js";
import { PROCEDURES, REGISTERS, shapeOf, Type, type Mnemonic } from "../opcodes.js";
import * as limits from "./limits.js";

/** An instruction, and the stack that it finds. Compiled code has no sp, since it knows this. */
export interface Place {
  pc: number;
  /** sp - mp. */
  top: number;
  /** The offset of the last cell of the frame's fixed part. */
  floor: number;
}

/** What an instruction does to the stack and the pc, unless it faults. */
export interface Step {
  /** Where it goes on, if it can go on to the next instruction. After a call, where that returns. */
  next?: Place;
  /** Where it may jump. For an `xjp` these are consecutive instructions. */
  targets: Place[];
  /** Where the procedure that it calls starts. */
  callee?: Place;
  /** Whether only the interpreter can run it. */
  isInterpreted: boolean;
}

/** How many operands an instruction takes, and how many it leaves. */
type Effect = readonly [taken: number, left: number];

const LOAD: Effect = [0, 1];
const UNARY: Effect = [1, 1];
const BINARY: Effect = [2, 1];
const NONE: Effect = [0, 0];
const TEST: Effect = [1, 0];

// prettier-ignore
const EFFECTS: Record<Mnemonic, Effect> = {
  cup: NONE, csp: NONE, ent: NONE, mst: [0, MARK_SIZE], rtn: NONE, stp: NONE,
  equ: BINARY, neq: BINARY, grt: BINARY, geq: BINARY, les: BINARY, leq: BINARY,
  adi: BINARY, sbi: BINARY, mpi: BINARY, dvi: BINARY, mod: BINARY,
  ngi: UNARY, abi: UNARY, sqi: UNARY, inc: UNARY, dec: UNARY,
  adr: BINARY, sbr: BINARY, mpr: BINARY, dvr: BINARY, ngr: UNARY, abr: UNARY, sqr: UNARY,
  ior: BINARY, and: BINARY, xor: BINARY, not: UNARY,
  inn: BINARY, uni: BINARY, int: BINARY, dif: BINARY, cmp: UNARY, sgs: UNARY,
  ujp: NONE, xjp: TEST, fjp: TEST, tjp: TEST,
  flt: UNARY, flo: [2, 2], trc: UNARY, rnd: UNARY, chr: UNARY, ord: UNARY,
  lda: LOAD, ldc: LOAD, lva: LOAD, lvb: LOAD, lvc: LOAD, lvi: LOAD, lvr: LOAD, lvs: LOAD, lvt: LOAD,
  ldi: UNARY, sti: [2, 0], ixa: BINARY,
};

const COMPARISONS: readonly Mnemonic[] = ["equ", "neq", "grt", "geq", "les", "leq"];
const FUNCTIONS: readonly (string | undefined)[] = ["sqt", "ln", "exp"];
/** An instruction that halts, or that is sure to fault. */
const END: Step = { targets: [], isInterpreted: true };

/** Where a `cup` leads: its mark and arguments are the new frame's fixed part. */
export function frameOf({ p, q }: Pick<Instruction, "p" | "q">): Place {
  const top = MARK_SIZE - 1 + p;
  return { pc: q, top, floor: top };
}

/** How control and the stack go through a program, as far as that is known before it runs. */
export class Flow {
  readonly instructions: readonly Instruction[];
  /** The instructions that a jump names. */
  readonly leaders = new Set<number>();
  /** 1 for each instruction from which the way ahead leads to a function's `rtn`. */
  readonly #results: Uint8Array;

  constructor(
    private readonly constants: Constants,
    private readonly behaviour: Behaviour,
  ) {
    const { instructions } = constants.file;
    this.instructions = instructions;
    this.#results = new Uint8Array(instructions.length + 1);
    for (let pc = instructions.length - 1; pc >= 0; pc--) {
      const { op, p, q } = instructions[pc];
      const ahead = op === "ujp" && q > pc ? q : pc + 1;
      this.#results[pc] = op === "rtn" ? Number(p !== Type.Procedure) : this.#results[ahead];
      if (shapeOf(op).q === "target") this.leaders.add(q);
    }
  }

  /** Whether the procedure at `pc` seems to be a function. An `rtn` that disagrees is interpreted. */
  hasResult(pc: number): boolean {
    return this.#results[pc] === 1;
  }

  /** What the instruction at a place does. */
  stepAt({ pc, top, floor }: Place): Step {
    if (pc < 0 || pc >= this.instructions.length) return END;
    const { op, p, q } = this.instructions[pc];
    if (typeof op === "number" || !this.#hasValidOperands(op, p, q)) return END;
    const [taken, left] = EFFECTS[op];
    if (top - floor < taken) return END;
    const next = { pc: pc + 1, top: top - taken + left, floor };
    const step: Step = { next, targets: [], isInterpreted: false };

    switch (op) {
      case "stp":
        return END;
      case "rtn":
        return { ...step, next: undefined };
      case "ujp":
        return { ...step, next: undefined, targets: [{ ...next, pc: q }] };
      case "fjp":
      case "tjp":
        return { ...step, targets: [{ ...next, pc: q }] };
      case "xjp": {
        const targets = this.#tableFrom(this.behaviour.absoluteXjp ? pc : q, next);
        return { targets, isInterpreted: targets.length === 0 };
      }
      case "ent":
        return REGISTERS[p] === "sp" ? { ...step, next: { ...next, top: q, floor: q } } : step;
      case "cup": {
        const callee = frameOf({ p, q });
        const frame = top - callee.top;
        if (frame <= floor) return END;
        next.top = this.hasResult(q) ? frame : frame - 1;
        return { ...step, callee };
      }
      case "csp":
        if (FUNCTIONS.includes(PROCEDURES[this.constants.file.edition].at(q))) {
          return top > floor ? step : END;
        }
        // A read or a write takes every operand.
        return { ...step, next: { ...next, top: floor }, isInterpreted: true };
      default:
        step.isInterpreted = COMPARISONS.includes(op)
          ? p === Type.String
          : shapeOf(op).p === "level" && p > limits.MAX_LEVEL;
        return step;
    }
  }

  #hasValidOperands(op: Mnemonic, p: number, q: number): boolean {
    if (COMPARISONS.includes(op)) return p <= Type.Set || p === Type.Any;
    if (op === "inc" || op === "dec") return p <= Type.Integer;
    if (op === "ldc") return this.constants.has({ p, q });
    if (op === "ent") return REGISTERS[p] === "sp" || REGISTERS[p] === "ep";
    return op === "xjp" || shapeOf(op).q !== "target" || q < this.instructions.length;
  }

  /** An `xjp` does not say where its table ends, so this takes the nearest row of jumps. */
  #tableFrom(start: number, stack: Place): Place[] {
    const isJump = (pc: number): boolean => this.instructions.at(pc)?.op === "ujp";
    const end = Math.min(start + limits.MAX_TABLE_DISTANCE, this.instructions.length);
    let pc = start;
    while (pc < end && !(isJump(pc) && isJump(pc + 1))) pc++;
    const table: Place[] = [];
    while (isJump(pc) && table.length < limits.MAX_TARGETS) table.push({ ...stack, pc: pc++ });
    return table;
  }
}
