import { Op, ValueType, type Code } from "@vm/wasm";
import { MAX_CHARACTER, MAX_INTEGER, MIN_INTEGER, SET_SIZE } from "../constants.js";
import type { Processor } from "../machine/processor.js";
import { Kind, KINDS } from "../machine/store.js";
import type { Instruction } from "../model.js";
import { PROCEDURES, Type, type Mnemonic } from "../opcodes.js";
import type { Frame } from "./frame.js";
import type { Emit, Sort, Value, Values } from "./values.js";

/** The functions that the module imports, by the name of their standard procedure. */
export type Imports = Record<"ln" | "exp", number>;

type Comparison = "equ" | "neq" | "grt" | "geq" | "les" | "leq";

const { I64, F64 } = ValueType;

const COMPARISONS: Record<Comparison, { ordinal: Op; real: Op }> = {
  equ: { ordinal: Op.I32Eq, real: Op.F64Eq },
  neq: { ordinal: Op.I32Ne, real: Op.F64Ne },
  grt: { ordinal: Op.I32GtS, real: Op.F64Gt },
  geq: { ordinal: Op.I32GeS, real: Op.F64Ge },
  les: { ordinal: Op.I32LtS, real: Op.F64Lt },
  leq: { ordinal: Op.I32LeS, real: Op.F64Le },
};

/** The instructions that are one of WebAssembly's, with the kind of their result. */
const PLAIN: Partial<Record<Mnemonic, [Sort, Op, Kind]>> = {
  adi: ["ordinal", Op.I32Add, Kind.Integer],
  sbi: ["ordinal", Op.I32Sub, Kind.Integer],
  mpi: ["ordinal", Op.I32Mul, Kind.Integer],
  adr: ["real", Op.F64Add, Kind.Real],
  sbr: ["real", Op.F64Sub, Kind.Real],
  mpr: ["real", Op.F64Mul, Kind.Real],
  uni: ["set", Op.I64Or, Kind.Set],
  int: ["set", Op.I64And, Kind.Set],
};

/** Emits the instructions that only take operands and push a result. */
export class Operations {
  constructor(
    private readonly code: Code,
    private readonly values: Values,
    private readonly frame: Frame,
    private readonly cpu: Processor,
    private readonly imports: Imports,
  ) {}

  /** Pops an instruction's operands, and returns its result. */
  evaluate(op: Mnemonic, { p, q }: Instruction): Value {
    const { code, frame } = this;
    const plain = PLAIN[op];
    if (plain) {
      const [sort, operator, kind] = plain;
      return this.#result(kind, ...this.#pair(sort), operator);
    }
    switch (op) {
      case "ldc":
        return this.#constant(p, q);
      case "lda":
        return frame.addressOf(p, q);
      case "lva":
      case "lvb":
      case "lvc":
      case "lvi":
      case "lvr":
      case "lvs":
      case "lvt":
        return frame.load(frame.addressOf(p, q), op === "lvr" ? F64 : I64);
      case "ldi":
        return frame.load(frame.pop(), p === Type.Real ? F64 : I64);
      case "ixa":
        return this.#index(q);

      case "dvi":
        return this.#divide(Op.I32DivS);
      case "mod":
        return this.#divide(Op.I32RemS);
      case "ngi":
        return this.#result(Kind.Integer, this.#i32(0), this.#take("ordinal"), Op.I32Sub);
      case "abi": {
        const value = this.#take("ordinal");
        const negated = [this.#i32(0), value, Op.I32Sub];
        return this.#result(
          Kind.Integer,
          ...negated,
          value,
          value,
          this.#i32(0),
          Op.I32LtS,
          Op.Select,
        );
      }
      case "sqi": {
        const value = this.#take("ordinal");
        return this.#result(Kind.Integer, value, value, Op.I32Mul);
      }
      case "inc":
      case "dec":
        return this.#result(
          KINDS[p],
          this.#take("ordinal"),
          this.#i32(op === "inc" ? 1 : -1),
          Op.I32Add,
        );

      case "dvr": {
        const [left, right] = this.#pair("real");
        this.#retreatIf(right, this.#f64(0), Op.F64Eq);
        return this.#result(Kind.Real, left, right, Op.F64Div);
      }
      case "ngr":
        return this.#result(Kind.Real, this.#take("real"), Op.F64Neg);
      case "abr":
        return this.#result(Kind.Real, this.#take("real"), Op.F64Abs);
      case "sqr": {
        const value = this.#take("real");
        return this.#result(Kind.Real, value, value, Op.F64Mul);
      }
      case "csp":
        return this.#calculate(q);

      case "ior":
        return this.#bit(this.#truth(), this.#truth(), Op.I32Or);
      case "and":
        return this.#bit(this.#truth(), this.#truth(), Op.I32And);
      case "xor":
        return this.#bit(this.#truth(), this.#truth(), Op.I32Xor);
      case "not":
        return this.#bit(this.#take("ordinal"), Op.I32Eqz);

      case "dif":
        return this.#result(
          Kind.Set,
          ...this.#pair("set"),
          () => code.i64(-1n),
          Op.I64Xor,
          Op.I64And,
        );
      case "cmp":
        return this.#result(Kind.Set, this.#take("set"), () => code.i64(-1n), Op.I64Xor);
      case "sgs": {
        const element = this.#takeUpTo(SET_SIZE - 1);
        return this.#result(Kind.Set, () => code.i64(1n), element, Op.I64ExtendI32U, Op.I64Shl);
      }
      case "inn": {
        const set = this.#take("set");
        const element = this.#take("ordinal");
        const shifted = [set, element, Op.I64ExtendI32U, Op.I64ShrU, Op.I32WrapI64];
        return this.#bit(...shifted, element, this.#i32(SET_SIZE), Op.I32LtU, Op.I32And);
      }

      case "flt":
        return this.#result(Kind.Real, this.#take("ordinal"), Op.F64ConvertI32S);
      case "trc":
        return this.#toInteger(this.#result(Kind.Real, this.#take("real"), Op.F64Trunc));
      case "rnd": {
        // Twice the fraction reaches 1 or -1 from a half on.
        const value = this.#take("real");
        const whole = this.#result(Kind.Real, value, Op.F64Trunc).emit;
        const carry = [value, whole, Op.F64Sub, this.#f64(2), Op.F64Mul, Op.F64Trunc];
        return this.#toInteger(this.#result(Kind.Real, whole, ...carry, Op.F64Add));
      }
      case "chr":
        return this.#result(Kind.Character, this.#takeUpTo(MAX_CHARACTER));
      case "ord":
        return this.#result(Kind.Integer, this.#take("ordinal"));
      default:
        return this.#compare(op as Comparison, p);
    }
  }

  #constant(type: Type, q: number): Value {
    const { code } = this;
    const kind = KINDS[type];
    const value = this.cpu.constants.valueAt(type, q);
    if (typeof value === "bigint") return { kind, type: I64, emit: () => code.i64(value) };
    if (kind === Kind.Real) return { kind, type: F64, emit: this.#f64(value) };
    return this.values.constant(kind, value);
  }

  /** An address that does not fit in 32 bits is a fault. */
  #index(stride: number): Value {
    const operands = this.#pair("ordinal");
    const [address, index] = this.cpu.behaviour.addressOnTop ? operands.reverse() : operands;
    const scaled = [index, Op.I64ExtendI32S, this.#i32(stride), Op.I64ExtendI32S, Op.I64Mul];
    const sum = (): void => this.#emit(address, Op.I64ExtendI32S, ...scaled, Op.I64Add);
    const { emit } = this.values.computed(Kind.Address, sum, I64);
    this.#retreatIf(emit, emit, Op.I32WrapI64, Op.I64ExtendI32S, Op.I64Ne);
    return this.#result(Kind.Address, emit, Op.I32WrapI64);
  }

  /** WebAssembly traps on a divisor of 0, and on one quotient by -1. */
  #divide(operator: Op): Value {
    const { constant = 0 } = this.frame.at(this.frame.top);
    const [left, right] = this.#pair("ordinal");
    if (constant <= 0) this.#retreatIf(right, this.#i32(1), Op.I32Add, this.#i32(1), Op.I32LeU);
    return this.#result(Kind.Integer, left, right, operator);
  }

  #calculate(procedure: number): Value {
    const name = PROCEDURES[this.cpu.constants.file.edition][procedure];
    const value = this.#take("real");
    if (name !== "exp") this.#retreatIf(value, this.#f64(0), name === "ln" ? Op.F64Le : Op.F64Lt);
    const call = (): unknown => this.code.call(this.imports[name as keyof Imports]);
    return this.#result(Kind.Real, value, name === "sqt" ? Op.F64Sqrt : call);
  }

  #toInteger({ emit }: Value): Value {
    const isAbove = [emit, this.#f64(MIN_INTEGER), Op.F64Ge];
    this.#retreatIf(...isAbove, emit, this.#f64(MAX_INTEGER), Op.F64Le, Op.I32And, Op.I32Eqz);
    return this.#result(Kind.Integer, emit, Op.I32TruncF64S);
  }

  /** With the type `x`, it goes by how the right operand was made, and retreats if that misleads. */
  #compare(op: Comparison, type: Type): Value {
    if (type === Type.Set) return this.#compareSets(op);
    const isReal =
      type === Type.Any ? this.frame.at(this.frame.top).type === F64 : type === Type.Real;
    const sort = isReal ? "real" : "ordinal";
    return this.#bit(...this.#pair(sort), COMPARISONS[op][sort]);
  }

  #compareSets(op: Comparison): Value {
    const [left, right] = this.#pair("set");
    if (op === "equ" || op === "neq")
      return this.#bit(left, right, op === "equ" ? Op.I64Eq : Op.I64Ne);
    const isIncluded = [
      left,
      right,
      Op.I64And,
      op === "les" || op === "leq" ? left : right,
      Op.I64Eq,
    ];
    if (op === "leq" || op === "geq") return this.#bit(...isIncluded);
    return this.#bit(...isIncluded, left, right, Op.I64Ne, Op.I32And);
  }

  #take(sort: Sort): Emit {
    return this.frame.require(this.frame.pop(), sort);
  }

  #pair(sort: Sort): Emit[] {
    return [this.#take(sort), this.#take(sort)].reverse();
  }

  #takeUpTo(max: number): Emit {
    const value = this.#take("ordinal");
    this.#retreatIf(value, this.#i32(max), Op.I32GtU);
    return value;
  }

  /** Takes a boolean, as 0 or 1. */
  #truth(): Emit {
    const { isBit } = this.frame.at(this.frame.top);
    const value = this.#take("ordinal");
    return isBit ? value : () => this.#emit(value, this.#i32(0), Op.I32Ne);
  }

  #i32(value: number): Emit {
    return () => this.code.i32(value);
  }

  #f64(value: number): Emit {
    return () => this.code.f64(value);
  }

  /** Operands and operators come in WebAssembly's order. */
  #emit(...terms: (Emit | Op)[]): void {
    for (const term of terms) {
      if (typeof term === "number") this.code.op(term);
      else term();
    }
  }

  #result(kind: Kind, ...terms: (Emit | Op)[]): Value {
    return this.values.computed(kind, () => this.#emit(...terms));
  }

  #bit(...terms: (Emit | Op)[]): Value {
    return { ...this.#result(Kind.Boolean, ...terms), isBit: true };
  }

  #retreatIf(...terms: (Emit | Op)[]): void {
    this.frame.retreatIf(() => this.#emit(...terms));
  }
}
