import {
  ADDRESS_MASK,
  GENERAL_REGISTER_COUNT,
  hex,
  isUserAddress,
  REGISTER_NAMES,
} from "../architecture.js";
import { BY_OPCODE, findDefect, Opcode } from "../opcodes.js";
import { prepareInput, transferData } from "./access.js";
import { computeInteger, setFloat } from "./arithmetic.js";
import { advance, jumpAbsolute, jumpIndirect, jumpTo } from "./control.js";
import { fault, refuseInstruction } from "./faults.js";
import { Cell, SEEN_MAP } from "./layout.js";
import { callAbsolute, callIndirect, pop, push, returnFromCall } from "./stack.js";
import { PAUSED, STOPPED, type State } from "./state.js";
import { beginStep, enteringTrap, trap, Vector } from "./traps.js";

const VECTOR_MASK = 0xff;

/** Like {@link interpret}, but it pauses before each of the breakpoints. */
export function interpretTo(state: State, end: number, breakpoints: ReadonlySet<number>): void {
  if (breakpoints.size === 0) return interpret(state, end);
  while (state.count < end && !state.stop) {
    if (breakpoints.has(enteringTrap(state)?.handler ?? state.pc)) state.stop = PAUSED;
    else interpret(state, state.count + 1);
  }
}

/** Runs until `state.count` is `end`, or until it sets `state.stop`. A fault is thrown. */
function interpret(state: State, end: number): void {
  const { fields, version, bytes, view } = state;
  while (state.count < end) {
    let { pc } = state;
    if (state.count === state.nextTick || !isUserAddress(pc) || (pc & 7) !== 0) {
      const mayTrap = state.count === state.nextTick || state.isUser;
      if (mayTrap && !prepareInput(state)) return void state.waitForInput();
      pc = state.pc = beginStep(state);
    }

    fields.opcode = bytes[pc];
    fields.rd = bytes[pc + 1];
    fields.ra = bytes[pc + 2];
    fields.rb = bytes[pc + 3];
    fields.imm32 = view.getInt32(pc + 4, true);
    if (bytes[SEEN_MAP + (pc >> 3)] === 0) {
      bytes[SEEN_MAP + (pc >> 3)] = 1;
      state.profile.hasGrown = true;
    }

    const next = findDefect(fields, version) ? refuseInstruction(state) : execute(state);
    if (next === STOPPED) return;
    state.pc = next;
    state.count++;
  }
}

/** Runs the instruction that was fetched, and returns the address of the next. */
function execute(state: State): number {
  const { opcode, rd, ra, rb, imm32 } = state.fields;
  switch (opcode as Opcode) {
    case Opcode.HALT:
      state.stop = { status: "halted" };
      state.count++;
      return STOPPED;
    case Opcode.MOV_RI:
      return move(state, rd, imm32, imm32 >> 31);
    case Opcode.MOV_RR:
      return move(state, rd, state.words[2 * ra], state.words[2 * ra + 1]);

    case Opcode.ADD:
    case Opcode.SUB:
    case Opcode.CMP:
    case Opcode.AND:
    case Opcode.OR:
    case Opcode.XOR:
    case Opcode.SHL:
    case Opcode.SHR:
      computeInteger(state);
      return advance(state);
    case Opcode.FADD:
      setFloat(state, rd, state.floats[ra] + state.floats[rb]);
      return advance(state);
    case Opcode.FSUB:
      setFloat(state, rd, state.floats[ra] - state.floats[rb]);
      return advance(state);
    case Opcode.FMUL:
      setFloat(state, rd, state.floats[ra] * state.floats[rb]);
      return advance(state);

    case Opcode.JMP_ABS:
      return jumpAbsolute(state);
    case Opcode.JMP_REL:
      return jumpTo(state, state.pc + imm32, "the target");
    case Opcode.JZ_ABS:
      return state.isZero ? jumpAbsolute(state) : advance(state);
    case Opcode.JZ_REL:
      return state.isZero ? jumpTo(state, state.pc + imm32, "the target") : advance(state);
    case Opcode.JMP_R:
      return jumpIndirect(state);
    case Opcode.JZ_R:
      return state.isZero ? jumpIndirect(state) : advance(state);
    case Opcode.JNZ_R:
      return state.isZero ? advance(state) : jumpIndirect(state);

    case Opcode.PUSH8:
      return push(state);
    case Opcode.POP8:
      return pop(state);
    case Opcode.CALL_ABS:
      return callAbsolute(state);
    case Opcode.CALL_R:
      return callIndirect(state);
    case Opcode.RET:
      return returnFromCall(state);

    case Opcode.SYSCALL:
      return trap(state, Vector.Syscall, "SYSCALL");
    case Opcode.TRAP:
      return trap(state, imm32 & VECTOR_MASK, "SWTRAP");
    case Opcode.IRET:
      return jumpTo(state, state.get(Cell.Epc), "EPC");
    case Opcode.SETI:
      state.set(Cell.InterruptsEnabled, imm32 & 1);
      return advance(state);
    case Opcode.SETK:
      if (state.isUser && imm32 & 1) {
        return trap(state, Vector.Protection, "PROT_PRIV", state.pc);
      }
      state.set(Cell.KernelMode, imm32 & 1);
      return advance(state);

    default: {
      const transfer = BY_OPCODE[opcode]?.transfer;
      return transfer ? transferData(state, transfer) : refuseInstruction(state);
    }
  }
}

function move(state: State, register: number, low: number, high: number): number {
  if (register >= GENERAL_REGISTER_COUNT && (high !== 0 || low >>> 0 > ADDRESS_MASK)) {
    const value = hex((BigInt(high) << 32n) + BigInt(low >>> 0));
    return fault(state, "MEM_OOB", `${REGISTER_NAMES[register]} cannot hold ${value}`);
  }
  state.words[2 * register] = low;
  state.words[2 * register + 1] = high;
  return advance(state);
}
