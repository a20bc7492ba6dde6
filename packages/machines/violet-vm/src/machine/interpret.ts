import { Op, OPCODES } from "../opcodes.js";
import { fromHsv, fromPalette, WAVE } from "./colours.js";
import { enterInterrupt, leaveInterrupt, load, pullAddress, pullRegisters } from "./cpu.js";
import { pushAddress, pushRegisters, setPair, test, type Cpu } from "./cpu.js";

const RANDOM_FACTOR = 0x01234567;
const RANDOM_INCREMENT = 11;

const CODES = /* @__PURE__ */ Uint8Array.from(OPCODES, (opcode, byte) => opcode?.code ?? byte);
const SIZES = /* @__PURE__ */ Uint8Array.from(OPCODES, (opcode) => opcode?.size ?? 1);

/**
 * Runs up to `budget` instructions, and returns how many. It stops before one that needs more than
 * the processor: a device, the clock, or the handling of an unknown opcode.
 */
export function interpret(cpu: Cpu, memory: Uint8Array, budget: number): number {
  const { r, ram } = cpu;
  let { pc } = cpu;
  let count = 0;
  running: for (; count < budget; count++) {
    const byte = memory[pc];
    const operand = memory[pc + 1];
    // Two registers are x and y. One by itself is y, or in mode `ri` is in the opcode.
    const x = operand >> 4;
    const y = operand & 0xf;
    let next = pc + SIZES[byte];
    switch (CODES[byte]) {
      case Op.LD_ri:
        load(cpu, byte & 0xf, operand);
        break;
      case Op.ADD_ri:
        load(cpu, byte & 0xf, r[byte & 0xf] + operand);
        break;
      case Op.SUB_ri:
        load(cpu, byte & 0xf, r[byte & 0xf] - operand);
        break;
      case Op.AND_ri:
        load(cpu, byte & 0xf, r[byte & 0xf] & operand);
        break;
      case Op.OR_ri:
        load(cpu, byte & 0xf, r[byte & 0xf] | operand);
        break;
      case Op.LDR_ri:
        load(cpu, byte & 0xf, ram[operand]);
        break;
      case Op.STR_ri:
        ram[operand] = r[byte & 0xf];
        break;
      case Op.NOP_o:
      case Op.ECHO_r:
        break;
      case Op.CLRCC_o:
        cpu.cc = 0;
        break;
      case Op.SETCC_o:
        cpu.cc = 1;
        break;
      case Op.ADDCC_rr:
        loadWithCarry(cpu, x, r[x] + r[y] + cpu.cc);
        break;
      case Op.SUBCC_rr:
        loadWithCarry(cpu, x, r[x] - r[y] - cpu.cc);
        break;
      case Op.INCW_rr:
        loadPair(cpu, x, y, ((r[x] << 8) | r[y]) + 1);
        break;
      case Op.DECW_rr:
        loadPair(cpu, x, y, ((r[x] << 8) | r[y]) - 1);
        break;
      case Op.MULW_rr:
        loadPair(cpu, x, y, r[x] * r[y]);
        break;
      case Op.RND_r:
        cpu.random = (Math.imul(cpu.random, RANDOM_FACTOR) + RANDOM_INCREMENT) >>> 0;
        load(cpu, y, cpu.random >>> 8);
        break;
      case Op.DEC_r:
        load(cpu, y, r[y] - 1);
        break;
      case Op.INC_r:
        load(cpu, y, r[y] + 1);
        break;
      case Op.CLR_r:
        load(cpu, y, 0);
        break;
      case Op.NEG_r:
        load(cpu, y, -r[y]);
        break;
      case Op.NOT_r:
        load(cpu, y, ~r[y]);
        break;
      case Op.TST_r:
        test(cpu, r[y]);
        break;
      case Op.LD_rr:
        load(cpu, x, r[y]);
        break;
      case Op.ADD_rr:
        load(cpu, x, r[x] + r[y]);
        break;
      case Op.SUB_rr:
        load(cpu, x, r[x] - r[y]);
        break;
      case Op.MUL_rr:
        load(cpu, x, r[x] * r[y]);
        break;
      case Op.AND_rr:
        load(cpu, x, r[x] & r[y]);
        break;
      case Op.OR_rr:
        load(cpu, x, r[x] | r[y]);
        break;
      case Op.EOR_rr:
        load(cpu, x, r[x] ^ r[y]);
        break;
      case Op.LSL_rr:
        load(cpu, x, r[x] << Math.min(r[y], 8));
        break;
      case Op.LSR_rr:
        load(cpu, x, r[x] >> Math.min(r[y], 8));
        break;
      case Op.ASR_rr:
        load(cpu, x, signed(r[x]) >> Math.min(r[y], 8));
        break;
      case Op.ROL_rr:
        load(cpu, x, rotateRight(r[x], -r[y]));
        break;
      case Op.ROR_rr:
        load(cpu, x, rotateRight(r[x], r[y]));
        break;
      case Op.CMP_rr:
        cpu.cmp1 = r[x];
        cpu.cmp2 = r[y];
        break;
      case Op.BIT_rr:
        test(cpu, r[x] & r[y]);
        break;
      case Op.LDR_rr:
        load(cpu, x, ram[r[y]]);
        break;
      case Op.LDR_rir:
        load(cpu, x, ram[(memory[pc + 2] + r[y]) & 0xff]);
        break;
      case Op.STR_rr:
        ram[r[y]] = r[x];
        break;
      case Op.STR_rir:
        ram[(memory[pc + 2] + r[y]) & 0xff] = r[x];
        break;
      case Op.LDT_rrw:
        load(cpu, x, memory[(wordAt(memory, pc + 2) + r[y]) & 0xffff]);
        break;
      case Op.LDTW_rw:
        load(cpu, y, memory[(wordAt(memory, pc + 2) + ((r[3] << 8) | r[4])) & 0xffff]);
        break;
      case Op.INPUT_rw:
        cpu.handlers[r[y] & 0xf] = wordAt(memory, pc + 2);
        break;
      case Op.INPUTRST_r:
        cpu.handlers[r[y] & 0xf] = 0;
        break;
      case Op.INT_r:
        next = enterInterrupt(cpu, r[y] & 0xf, next, pc);
        break;
      case Op.RTI_o:
        next = leaveInterrupt(cpu);
        break;
      case Op.RTIJ_w:
        leaveInterrupt(cpu);
        next = wordAt(memory, pc + 1);
        break;
      case Op.BRA_w:
        next = wordAt(memory, pc + 1);
        break;
      case Op.BEQ_w:
        if (cpu.cmp1 === cpu.cmp2) next = wordAt(memory, pc + 1);
        break;
      case Op.BNE_w:
        if (cpu.cmp1 !== cpu.cmp2) next = wordAt(memory, pc + 1);
        break;
      case Op.BGT_w:
        if (signed(cpu.cmp1) > signed(cpu.cmp2)) next = wordAt(memory, pc + 1);
        break;
      case Op.BGE_w:
        if (signed(cpu.cmp1) >= signed(cpu.cmp2)) next = wordAt(memory, pc + 1);
        break;
      case Op.BLT_w:
        if (signed(cpu.cmp1) < signed(cpu.cmp2)) next = wordAt(memory, pc + 1);
        break;
      case Op.BLE_w:
        if (signed(cpu.cmp1) <= signed(cpu.cmp2)) next = wordAt(memory, pc + 1);
        break;
      case Op.BHI_w:
        if (cpu.cmp1 > cpu.cmp2) next = wordAt(memory, pc + 1);
        break;
      case Op.BHS_w:
        if (cpu.cmp1 >= cpu.cmp2) next = wordAt(memory, pc + 1);
        break;
      case Op.BLO_w:
        if (cpu.cmp1 < cpu.cmp2) next = wordAt(memory, pc + 1);
        break;
      case Op.BLS_w:
        if (cpu.cmp1 <= cpu.cmp2) next = wordAt(memory, pc + 1);
        break;
      case Op.BSR_w:
        pushAddress(cpu, next, pc);
        next = wordAt(memory, pc + 1);
        break;
      case Op.RTS_o:
        next = pullAddress(cpu);
        break;
      case Op.BRAT_rw:
        next = jumpTarget(memory, pc, r[y]);
        break;
      case Op.BSRT_rw:
        pushAddress(cpu, next, pc);
        next = jumpTarget(memory, pc, r[y]);
        break;
      case Op.PUSH_ii:
        pushRegisters(cpu, wordAt(memory, pc + 1));
        break;
      case Op.PULL_ii:
        pullRegisters(cpu, wordAt(memory, pc + 1));
        break;
      case Op.PALETTE_rr:
        r.set(fromPalette(r[x] & 0xf, r[y]));
        break;
      case Op.HSV_o:
        r.set(fromHsv(r[0], r[1], r[2]));
        break;
      case Op.OSC_rr:
        load(cpu, x, WAVE[r[y]]);
        break;
      case Op.INV_rr:
        setPair(cpu, x, y, r[y] > 1 ? Math.floor(0x10000 / r[y]) : 0);
        break;
      case Op.DIV_rr:
        setPair(cpu, x, y, Math.floor((r[x] << 8) / Math.max(r[y], 1)));
        break;
      default:
        break running;
    }
    pc = next & 0xffff;
  }
  cpu.pc = pc;
  return count;
}

export function wordAt(memory: Uint8Array, address: number): number {
  return (memory[address] << 8) | memory[address + 1];
}

function signed(byte: number): number {
  return (byte << 24) >> 24;
}

function rotateRight(byte: number, count: number): number {
  return ((byte << 8) | byte) >> (count & 7);
}

function jumpTarget(memory: Uint8Array, pc: number, index: number): number {
  return wordAt(memory, (wordAt(memory, pc + 2) + 2 * signed(index)) & 0xffff);
}

function loadWithCarry(cpu: Cpu, register: number, value: number): void {
  load(cpu, register, value);
  cpu.cc = (value >> 8) & 1;
}

function loadPair(cpu: Cpu, high: number, low: number, value: number): void {
  setPair(cpu, high, low, value);
  test(cpu, value | (value >> 8));
}
