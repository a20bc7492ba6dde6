// The kernel's side of ../execute.ts, without the events.
import type { ModuleBuilder } from "@vm/wasm";
import { Kind, Opcode, REGISTER_COUNT } from "../../operations.js";
import { JUMP_SIZE, LIVE_SIZE } from "../execute.js";
import { IDLE } from "../record.js";
import { ADDRESS_MASK, IDX_MOD, MEMORY_SIZE } from "../rules.js";
import { add, and, below, choose, count, define, equal, i32, i8, increase } from "./language.js";
import {
  isZero,
  leave,
  less,
  match,
  multiply,
  or,
  remainder,
  repeat,
  rotateLeft,
  set,
} from "./language.js";
import { shiftLeft, shiftRight, subtract, u8, unequal, when, xor } from "./language.js";
import type { Fragment, Place, Procedure, Value } from "./language.js";
import { columnsOf, fieldsOf, game, headAt, Region, registerOf, restAt } from "./layout.js";
import type { Table } from "./processes.js";

/** Where an operation's description has the size of a direct operand. */
const DIRECT_SIZE = 3;
const OPERAND_SIZE = 16;

/** A register has no `value` here, since that differs from process to process. */
type Operand = Record<"kind" | "field" | "value", Place>;

export function wrap(address: Value): Fragment {
  return and(address, ADDRESS_MASK);
}

function reduce(offset: Value): Fragment {
  return remainder(offset, IDX_MOD);
}

// Each takes an address that has been wrapped, and may read on into the mirror.
function read16(address: Place, offset = 0): Fragment {
  return or(shiftLeft(i8(address, offset), 8), u8(address, offset + 1));
}

function read32(address: Place, offset = 0): Fragment {
  return swapBytes(i32(address, offset));
}

function swapBytes(bytes: Place): Fragment {
  return or(rotateLeft(and(bytes, 0xff00ff00), 8), rotateLeft(and(bytes, 0x00ff00ff), 24));
}

function operandAt(index: Value): Operand {
  const start = typeof index === "number" ? index * OPERAND_SIZE : multiply(index, OPERAND_SIZE);
  return {
    kind: i32(start, Region.Operands),
    field: i32(start, Region.Operands + 4),
    value: i32(start, Region.Operands + 8),
  };
}

/** The part of `live` that is the same for every copy of a process. */
export function live(pc: Place, operand: Place): Fragment[] {
  return [
    set(operand, read32(pc, 1)),
    when(below(xor(operand, -1), game("playerCount")), [set(game("leader"), subtract(0, operand))]),
    increase(pc, LIVE_SIZE),
  ];
}

export function zjmp(pc: Place, carry: Value): Fragment {
  return increase(pc, choose(carry, reduce(read16(pc, 1)), JUMP_SIZE));
}

/** The function takes the parent's slot, and makes the child. */
export function defineFork(builder: ModuleBuilder, { copy, schedule }: Table): Procedure {
  return define(builder, 1, ([slot, head, pc, offset]) => {
    const child = columnsOf(head);
    return [
      copy(slot, game("count")),
      set(head, headAt(game("count"))),
      set(pc, child.pc),
      set(offset, read16(pc, 1)),
      when(equal(child.opcode, Opcode.Fork), [set(offset, reduce(offset))]),
      increase(game("created")),
      set(fieldsOf(restAt(game("count"))).id, game("created")),
      set(child.opcode, IDLE),
      set(child.pc, wrap(add(pc, offset))),
      schedule(game("count"), add(game("cycle"), 1)),
      increase(game("count")),
    ];
  });
}

/**
 * The function takes the pc and opcode of an instruction with a coding byte. It leaves the operands
 * in their region, and sets `end` and `isValid`.
 */
export function defineDecode(builder: ModuleBuilder): Procedure {
  return define(builder, 2, ([pc, opcode, at, index, isValid, far]) => {
    const { kind, field, value } = operandAt(index);
    const operation = shiftLeft(opcode, 2);
    const allowed = u8(add(operation, index), Region.Operations);
    const directSize = u8(operation, Region.Operations + DIRECT_SIZE);
    const advance = (size: Value): Fragment => set(at, wrap(add(at, size)));
    const register = [
      set(field, u8(at)),
      set(isValid, and(isValid, below(subtract(field, 1), REGISTER_COUNT))),
      advance(1),
    ];
    const direct = [
      set(value, shiftRight(read32(at), choose(equal(directSize, 4), 0, 16))),
      advance(directSize),
    ];
    const indirect = [
      set(field, read16(at)),
      set(far, wrap(add(pc, reduce(field)))),
      set(value, read32(far)),
      advance(2),
    ];
    return [
      set(at, wrap(add(pc, 2))),
      set(isValid, 1),
      repeat(choose(less(index, DIRECT_SIZE), allowed, 0), [
        set(kind, and(shiftRight(u8(pc, 1), subtract(6, shiftLeft(index, 1))), 3)),
        set(isValid, and(isValid, shiftRight(allowed, kind))),
        match(kind, [
          [Kind.Register, register],
          [Kind.Direct, direct],
          [Kind.Indirect, indirect],
        ]),
        increase(index),
      ]),
      set(game("end"), at),
      set(game("isValid"), isValid),
    ];
  });
}

/** The function takes a slot, and the pc and opcode of the valid instruction last decoded. */
export function definePerform(builder: ModuleBuilder): Procedure {
  const write = defineWrite(builder);
  return define(builder, 3, ([slot, pc, opcode, rest, left, right, result, target, far]) => {
    const [first, second, third] = [0, 1, 2].map(operandAt);
    const fetch = (into: Place, { kind, field, value }: Operand): Fragment =>
      when(equal(kind, Kind.Register), [set(into, registerOf(rest, field))], [set(into, value)]);
    const sum = add(left, right);
    const load = (offset: Value): Fragment[] => [
      set(far, wrap(add(pc, offset))),
      set(result, read32(far)),
    ];
    const store = (offset: Value): Fragment => write(rest, add(pc, reduce(offset)), left);
    const ld = [set(target, second.field), set(result, left)];
    const lld = when(equal(first.kind, Kind.Indirect), [
      ...load(first.field),
      when(equal(game("lldSize"), 2), [set(result, shiftRight(result, 16))]),
    ]);
    const st = when(
      equal(second.kind, Kind.Register),
      [set(registerOf(rest, second.field), left)],
      [store(second.field)],
    );
    return [
      when(equal(opcode, Opcode.Aff), [leave()]),
      set(rest, restAt(slot)),
      fetch(left, first),
      fetch(right, second),
      set(target, third.field),
      match(opcode, [
        [Opcode.St, [st, leave()]],
        [Opcode.Sti, [fetch(result, third), store(add(right, result)), leave()]],
        [Opcode.Ld, ld],
        [Opcode.Add, [set(result, sum)]],
        [Opcode.Sub, [set(result, subtract(left, right))]],
        [Opcode.And, [set(result, and(left, right))]],
        [Opcode.Or, [set(result, or(left, right))]],
        [Opcode.Xor, [set(result, xor(left, right))]],
        [Opcode.Ldi, load(reduce(sum))],
        [Opcode.Lld, [...ld, lld]],
        [Opcode.Lldi, load(sum)],
      ]),
      set(registerOf(rest, target), result),
      when(unequal(opcode, Opcode.Ldi), [set(columnsOf(headAt(slot)).carry, isZero(result))]),
    ];
  });
}

/** One that changes memory sets `isAlone`, since what was decoded may no longer be there. */
function defineWrite(builder: ModuleBuilder): Procedure {
  return define(builder, 3, ([rest, address, value, index, at]) => {
    const { player } = fieldsOf(rest);
    const wrapAround = count(index, 4, 1, [
      set(at, wrap(add(address, index))),
      set(value, rotateLeft(value, 8)),
      set(u8(at, Region.Memory), value),
      set(u8(at, Region.Owners), player),
    ]);
    return [
      set(at, wrap(address)),
      set(game("isAlone"), or(game("isAlone"), xor(read32(at), value))),
      when(
        less(at, MEMORY_SIZE - 3),
        [
          set(i32(at, Region.Memory), swapBytes(value)),
          set(i32(at, Region.Owners), multiply(player, 0x01010101)),
        ],
        [wrapAround],
      ),
      set(i32(Region.Mirror), i32(Region.Memory)),
    ];
  });
}
