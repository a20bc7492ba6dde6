import { firstDifference } from "@vm/binary";
import { MAX_CHARACTER, MAX_INTEGER, MIN_INTEGER } from "../constants.js";
import { poolOf, SET_SIZE } from "../constants.js";
import { formatReal } from "../format.js";
import { Type, TYPES, type Mnemonic } from "../opcodes.js";
import { callProcedure, enter, leave, markStack } from "./calls.js";
import { checkRange, fail } from "./faults.js";
import { callStandard } from "./procedures.js";
import type { Processor } from "./processor.js";
import { Kind, KINDS } from "./store.js";

/** What an instruction does. The pc has moved past it. */
export type Operation = (cpu: Processor, p: number, q: number) => void;

/** Every instruction. In a binary operation the right operand is on top. */
export function createOperations(): Record<Mnemonic, Operation> {
  return {
    cup: callProcedure,
    csp: (cpu, _, q) => callStandard(cpu, q),
    ent: enter,
    mst: markStack,
    rtn: leave,

    equ: comparison((order) => order === 0),
    neq: comparison((order) => order !== 0),
    grt: comparison((order) => order > 0),
    geq: comparison((order) => order >= 0),
    les: comparison((order) => order < 0),
    leq: comparison((order) => order <= 0),

    adi: onIntegers((left, right) => left + right),
    sbi: onIntegers((left, right) => left - right),
    ngi: onInteger((value) => -value),
    mpi: onIntegers(Math.imul),
    dvi: onIntegers((left, right) => left / (right || refuseDivision(String(left)))),
    mod: onIntegers((left, right) => left % (right || refuseDivision(String(left)))),
    abi: onInteger(Math.abs),
    sqi: onInteger((value) => Math.imul(value, value)),
    inc: (cpu, p) => count(cpu, p, 1),
    dec: (cpu, p) => count(cpu, p, -1),

    adr: onReals((left, right) => left + right),
    sbr: onReals((left, right) => left - right),
    ngr: onReal((value) => -value),
    mpr: onReals((left, right) => left * right),
    dvr: onReals((left, right) => (right === 0 ? refuseDivision(formatReal(left)) : left / right)),
    abr: onReal(Math.abs),
    sqr: onReal((value) => value * value),

    ior: onBooleans((left, right) => left || right),
    and: onBooleans((left, right) => left && right),
    xor: onBooleans((left, right) => left !== right),
    not: (cpu) => cpu.pushBoolean(!cpu.boolean(cpu.take(1))),

    inn(cpu) {
      const cell = cpu.take(2);
      const element = cpu.ordinal(cell, "an element under the set");
      const bits = cpu.set(cell + 1);
      cpu.pushBoolean(element >= 0 && element < SET_SIZE && ((bits >> BigInt(element)) & 1n) > 0n);
    },
    uni: onSets((left, right) => left | right),
    int: onSets((left, right) => left & right),
    dif: onSets((left, right) => left & ~right),
    cmp: (cpu) => cpu.pushSet(~cpu.set(cpu.take(1))),
    sgs(cpu) {
      const element = checkRange("a set's element", cpu.ordinal(cpu.take(1)), 0, SET_SIZE - 1);
      cpu.pushSet(1n << BigInt(element));
    },

    ujp: (cpu, _, q) => cpu.jump(q),
    xjp: (cpu, _, q) => cpu.jump(cpu.ordinal(cpu.take(1)) + (cpu.behaviour.absoluteXjp ? 0 : q)),
    fjp: jumpIf(false),
    tjp: jumpIf(true),

    flt: (cpu) => toReal(cpu, 1),
    flo: (cpu) => toReal(cpu, 2),
    trc: toInteger(Math.trunc),
    rnd: toInteger((value) => Math.sign(value) * Math.round(Math.abs(value))),
    chr(cpu) {
      const code = cpu.ordinal(cpu.take(1));
      cpu.push(Kind.Character, checkRange("a character's code", code, 0, MAX_CHARACTER));
    },
    ord: onInteger((value) => value),

    stp(cpu) {
      cpu.isHalted = true;
      cpu.pc--;
    },

    lda: (cpu, p, q) => cpu.push(Kind.Address, (cpu.base(p) + q) | 0),
    ldc: loadConstant,
    ldi: (cpu) => cpu.store.copy(cpu.address(cpu.take(1)), cpu.grow()),
    lva: loadVariable,
    lvb: loadVariable,
    lvc: loadVariable,
    lvi: loadVariable,
    lvr: loadVariable,
    lvs: loadVariable,
    lvt: loadVariable,
    sti(cpu) {
      const cell = cpu.take(2);
      cpu.store.copy(cell + 1, cpu.address(cell));
    },
    ixa: (cpu, _, q) => indexAddress(cpu, q),
  };
}

function onInteger(apply: (value: number) => number): Operation {
  return (cpu) => cpu.push(Kind.Integer, apply(cpu.ordinal(cpu.take(1))) | 0);
}

function onIntegers(apply: (left: number, right: number) => number): Operation {
  return (cpu) => {
    const cell = cpu.take(2);
    cpu.push(Kind.Integer, apply(cpu.ordinal(cell), cpu.ordinal(cell + 1)) | 0);
  };
}

function onReal(apply: (value: number) => number): Operation {
  return (cpu) => cpu.push(Kind.Real, apply(cpu.real(cpu.take(1))));
}

function onReals(apply: (left: number, right: number) => number): Operation {
  return (cpu) => {
    const cell = cpu.take(2);
    cpu.push(Kind.Real, apply(cpu.real(cell), cpu.real(cell + 1)));
  };
}

function onBooleans(apply: (left: boolean, right: boolean) => boolean): Operation {
  return (cpu) => {
    const cell = cpu.take(2);
    cpu.pushBoolean(apply(cpu.boolean(cell), cpu.boolean(cell + 1)));
  };
}

function onSets(apply: (left: bigint, right: bigint) => bigint): Operation {
  return (cpu) => {
    const cell = cpu.take(2);
    cpu.pushSet(apply(cpu.set(cell), cpu.set(cell + 1)));
  };
}

function refuseDivision(dividend: string): never {
  return fail("division-by-zero", `division by zero: the dividend is ${dividend}`);
}

function refuseType(type: number, allowed: string): never {
  return fail("bad-operand", `its type must be one of ${allowed}, not ${TYPES.at(type) ?? type}`);
}

function count(cpu: Processor, type: Type, change: number): void {
  if (type > Type.Integer) refuseType(type, "a b c i");
  cpu.push(KINDS[type], (cpu.ordinal(cpu.take(1)) + change) | 0);
}

function comparison(holds: (order: number) => boolean): Operation {
  return (cpu, type) => {
    const cell = cpu.take(2);
    const found = KINDS.indexOf(Math.max(cpu.store.kinds[cell], cpu.store.kinds[cell + 1]));
    cpu.pushBoolean(holds(compare(cpu, type === Type.Any ? Math.max(0, found) : type, cell)));
  };
}

/** Negative, zero or positive. NaN if the two have no order, as sets that each have an element more. */
function compare(cpu: Processor, type: Type, cell: number): number {
  if (type <= Type.Integer) return cpu.ordinal(cell) - cpu.ordinal(cell + 1);
  switch (type) {
    case Type.Real: {
      const [left, right] = [cpu.real(cell), cpu.real(cell + 1)];
      return left === right ? 0 : left - right;
    }
    case Type.String: {
      const [left, right] = [cpu.text(cell), cpu.text(cell + 1)];
      const at = firstDifference(left, right);
      return at === undefined ? 0 : (left.at(at) ?? -1) - (right.at(at) ?? -1);
    }
    case Type.Set: {
      const [left, right] = [cpu.set(cell), cpu.set(cell + 1)];
      if (left === right) return 0;
      if ((left & right) === left) return -1;
      return (left & right) === right ? 1 : NaN;
    }
    default:
      return refuseType(type, "a b c i r s t x");
  }
}

function jumpIf(condition: boolean): Operation {
  return (cpu, _, q) => {
    if (cpu.boolean(cpu.take(1)) === condition) cpu.jump(q);
  };
}

/** Converts the cell that is `depth` from the top, counting from 1. */
function toReal(cpu: Processor, depth: number): void {
  const cell = cpu.take(depth);
  cpu.sp += depth;
  if (cpu.store.kinds[cell] === Kind.Real) {
    fail("type-mismatch", `${cpu.store.describe(cell)} needs no converting`);
  }
  cpu.store.put(cell, Kind.Real, cpu.ordinal(cell));
}

function toInteger(round: (value: number) => number): Operation {
  return (cpu) => {
    const value = round(cpu.real(cpu.take(1)));
    cpu.push(Kind.Integer, checkRange("an integer", value, MIN_INTEGER, MAX_INTEGER) | 0);
  };
}

function loadConstant(cpu: Processor, type: Type, q: number): void {
  const { constants } = cpu;
  if (type > Type.Set) refuseType(type, "a b c i r s t");
  if (!constants.has({ p: type, q })) {
    const pool = poolOf(type, constants.file);
    fail("bad-operand", `the file's ${pool ?? "characters"} have nothing at ${q}`);
  }
  const value = constants.valueAt(type, q);
  if (typeof value === "bigint") cpu.pushSet(value);
  else cpu.push(KINDS[type], value);
}

function loadVariable(cpu: Processor, level: number, offset: number): void {
  cpu.store.copy(cpu.checkAddress(cpu.base(level) + offset), cpu.grow());
}

function indexAddress(cpu: Processor, stride: number): void {
  const cell = cpu.take(2);
  const [addressCell, indexCell] = cpu.behaviour.addressOnTop ? [cell + 1, cell] : [cell, cell + 1];
  const address = cpu.ordinal(addressCell, "an address") + stride * cpu.ordinal(indexCell);
  // It may be outside the store until a later index brings it back, but it must not wrap into it.
  cpu.push(Kind.Address, (address | 0) === address ? address : cpu.checkAddress(address));
}
