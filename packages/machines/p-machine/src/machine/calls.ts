import { countOf } from "@vm/asm";
import { REGISTERS, Type } from "../opcodes.js";
import { fail } from "./faults.js";
import { Mark, MARK_SIZE, type Processor } from "./processor.js";
import { isOrdinal, Kind } from "./store.js";

/** `mst`: pushes the mark of a call. */
export function markStack(cpu: Processor, level: number): void {
  const staticLink = cpu.base(level);
  cpu.reserve(cpu.sp + MARK_SIZE);
  cpu.push(Kind.Unset, 0);
  cpu.push(Kind.Address, staticLink);
  cpu.push(Kind.Address, cpu.mp);
  cpu.push(Kind.Address, cpu.ep);
  cpu.push(Kind.Mark, 0);
}

/** `cup`: makes a frame of the mark and the arguments, and enters a procedure. */
export function callProcedure(cpu: Processor, argumentCells: number, entry: number): void {
  const { store, mp, floor, pc } = cpu;
  const last = cpu.sp - argumentCells;
  const frame = last - Mark.ReturnAddress;
  if (frame <= floor || store.kinds[last] !== Kind.Mark) refuseCall(cpu, argumentCells);
  cpu.jump(entry);
  cpu.calls.push({ site: pc - 1, mp, floor });
  store.put(last, Kind.Return, pc);
  cpu.mp = frame;
  cpu.floor = cpu.sp;
}

function refuseCall({ store, sp, floor }: Processor, argumentCells: number): never {
  const above = store.kinds.subarray(floor + 1, sp + 1);
  const last = above.lastIndexOf(Kind.Mark);
  if (last < Mark.ReturnAddress) fail("bad-frame", "there is no mark: a call begins with mst");
  const pushed = above.length - 1 - last;
  const stated = countOf(argumentCells, "argument cell");
  return fail("bad-frame", `it says ${stated}, but finds ${pushed || "none"} above the mark`);
}

/** `ent`: sets sp or ep from the frame's size. */
export function enter(cpu: Processor, register: number, size: number): void {
  const name = REGISTERS.at(register);
  if (name !== "sp" && name !== "ep") {
    fail("bad-operand", `ent sets sp or ep, not ${name ?? `register ${register}`}`);
  }
  const address = cpu.mp + size;
  cpu.reserve(address);
  if (name === "ep") {
    cpu.ep = address;
  } else {
    cpu.store.clear(cpu.sp + 1, address + 1);
    cpu.sp = cpu.floor = address;
  }
}

/** `rtn`: leaves a procedure, or a function with its result. */
export function leave(cpu: Processor, type: Type): void {
  const { store, mp } = cpu;
  const call = cpu.calls.last ?? fail("bad-frame", "there is no call to return from");
  const link = mp + Mark.DynamicLink;
  for (let cell = link; cell < mp + MARK_SIZE; cell++) {
    if (isOrdinal(store.kinds[cell]) && (cell !== link || store.valueAt(cell) === call.mp))
      continue;
    fail("bad-frame", `the mark is overwritten: offset ${cell - mp} holds ${store.describe(cell)}`);
  }
  const hasResult = type !== Type.Procedure;
  if (hasResult && cpu.behaviour.strict && store.kinds[mp + Mark.Result] === Kind.Unset) {
    fail("unset-value", 'the function has set no result; its address is "lda 0 0"');
  }
  cpu.jump(store.valueAt(mp + Mark.ReturnAddress));
  cpu.calls.length--;
  cpu.sp = hasResult ? mp : mp - 1;
  cpu.ep = store.valueAt(mp + Mark.ExtremePointer);
  cpu.mp = call.mp;
  cpu.floor = call.floor;
}
