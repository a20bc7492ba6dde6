import { cells, OptionError, type Call, type Cell, type RegisterCell } from "@vm/machine";
import type { Variable } from "../assembler/variables.js";
import type { Board } from "../robot/board.js";
import { listCalls, type CallChain } from "./calls.js";
import { Flag, type Cpu } from "./cpu.js";
import type { Code } from "./instructions.js";

const BYTE_BITS = 8;
const WORD_BITS = 16;

/** The processor's registers and flags. */
export function registerCells(cpu: Cpu, code: Code): RegisterCell[] {
  const has = (flag: Flag): boolean => (cpu.allFlags & flag) !== 0;
  const plainFlag = (name: string, flag: Flag): RegisterCell =>
    cells.flag(name, has(flag), (isSet) => {
      cpu.flags = isSet ? cpu.flags | flag : cpu.flags & ~flag;
    });
  const isToken = (address: number): boolean => code.has(address);
  const sp = cells.range("sp", cpu.sp, [0, cpu.board.stack.length], (to) => {
    cpu.moveSp(to - cpu.sp);
  });
  return [
    cells.bits("acc", cpu.acc, BYTE_BITS * cpu.size, (bits) => cpu.setAcc(Number(bits), cpu.size)),
    cells.counter("pc", cpu.pc, WORD_BITS, (address) => (cpu.pc = address), isToken),
    { ...sp, width: WORD_BITS },
    cells.bits("counter", cpu.counter, BYTE_BITS, (bits) => (cpu.counter = Number(bits))),
    cells.flag("S", has(Flag.Word), (isWord) => cpu.setAcc(cpu.acc, isWord ? 2 : 1)),
    plainFlag("E", Flag.Equal),
    plainFlag("G", Flag.Greater),
    plainFlag("L", Flag.Less),
    cells.flag("H", has(Flag.Handler), (isInHandler) => cpu.setInHandler(isInHandler)),
    plainFlag("I", Flag.Events),
  ];
}

/** A cell for each element, such as `count` or `notes[2]`. */
export function variableCells(board: Board, variables: readonly Variable[]): Cell[] {
  const words = new Set(variables.filter(({ space }) => space === "words").map(({ name }) => name));
  return variables.flatMap(({ name, space, address, length }) => {
    const memory = board[space];
    const width = BYTE_BITS * memory.BYTES_PER_ELEMENT;
    // The two spaces have separate names.
    const unique = space === "bytes" && words.has(name) ? `bytes.${name}` : name;
    return Array.from(memory.subarray(address, address + length), (value, index) =>
      cells.bits(length > 1 ? `${unique}[${index}]` : unique, value, width, (bits) => {
        memory[address + index] = Number(bits);
      }),
    );
  });
}

/** Refuses the variables of another program's source map, if they are outside this one's memory. */
export function checkVariables(board: Board, variables: readonly Variable[]): void {
  for (const { name, space, address, length } of variables) {
    const count = board[space].length;
    if (address >= 0 && address + length <= count) continue;
    throw new OptionError(`the source map's "${name}" is outside the program's ${count} ${space}`);
  }
}

/** The frames of the handler, if one runs, and then those of main. `nameAt` names a subroutine. */
export function callFrames(cpu: Cpu, nameAt: (entry: number) => string): Call[] {
  const framesOf = (outermost: string, pc: number, chain: CallChain): Call[] => {
    const calls = listCalls(chain);
    const names = [...calls.map(({ entry }) => nameAt(entry)), outermost];
    return [pc, ...calls.map(({ site }) => site)].map((at, index) => {
      return { name: names[index], pc: at };
    });
  };
  if (!cpu.board.isInHandler) return framesOf("main", cpu.pc, cpu.calls);
  const index = cpu.events.findIndex(({ address }) => address === cpu.handlerEntry);
  return [
    ...framesOf(index < 0 ? "event" : `event${index}`, cpu.pc, cpu.calls),
    ...framesOf("main", cpu.savedPc, cpu.savedCalls),
  ];
}
