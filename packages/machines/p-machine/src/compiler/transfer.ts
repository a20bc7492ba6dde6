import { Access, Op, ValueType, type Code, type Signature } from "@vm/wasm";
import { CALL_SIZE, type CallField, type Layout } from "../machine/layout.js";
import type { Place } from "./flow.js";
import type { Emit } from "./values.js";

// How the engine and compiled code pass control to each other.

/** The parameters of every function. It returns the fuel that is left, or {@link STOPPED}. */
export enum Parameter {
  /** How many steps may still run. */
  Fuel,
  Mp,
  /** Where the record of the next call goes, in bytes from the first. */
  Record,
  /** The block that a region starts at, or the instruction that the dispatcher starts at. */
  Selector,
}

export const SIGNATURE: Signature = {
  parameters: [ValueType.I32, ValueType.I32, ValueType.I32, ValueType.I32],
  results: [ValueType.I32],
};

/** What a function returns if it, or one that it called, has stopped at a {@link Site}. */
export const STOPPED = -1;

/** A place at which a region can stop. */
export interface Site extends Place {
  /** How many steps have run there that the fuel has yet to pay for. */
  unpaid: number;
}

/** The words of memory that follow the machine's own. */
export enum Word {
  /** The parameters, when the code has ended. After a stop, the selector is the site's index. */
  Fuel,
  Mp,
  Record,
  Selector,
  /** The dispatcher's {@link Place}. */
  Top,
  Floor,
  Ep,
  /** The last {@link Parameter.Record} that a region may start with. */
  LastRecord,
  /** From here on, each instruction has a row of {@link Column}s. */
  Entries,
}

/** What says where compiled code can start at an instruction, and with which stack. */
export enum Column {
  /** The region's index plus one, or zero if there is none. */
  Region,
  Block,
  Top,
  Floor,
  End,
}

export const WORD_SIZE = 4;

/** The address of a word. */
export function addressOf(word: number, { end }: Layout): number {
  return WORD_SIZE * (Math.ceil(end / WORD_SIZE) + word);
}

/** The first word of an instruction's row. */
export function rowOf(pc: number): number {
  return Word.Entries + Column.End * pc;
}

/** Emits the loads and stores of words, and of the records of calls. */
export class Transfer {
  constructor(
    private readonly code: Code,
    private readonly layout: Layout,
  ) {}

  get(word: Word): Code {
    return this.code.i32(0).access(Access.I32Load, addressOf(word, this.layout));
  }

  set(word: Word, value: Emit): void {
    this.code.i32(0);
    value();
    this.code.access(Access.I32Store, addressOf(word, this.layout));
  }

  /** Loads a field of the innermost call. */
  getField(field: CallField): Code {
    this.code.get(Parameter.Record).i32(CALL_SIZE).op(Op.I32Sub);
    return this.code.access(Access.I32Load, this.layout.callsAt + field);
  }

  /** Stores a field of the next call. */
  setField(field: CallField, value: Emit): void {
    this.code.get(Parameter.Record);
    value();
    this.code.access(Access.I32Store, this.layout.callsAt + field);
  }

  /** Calls a region, whose parameters have been emitted, and returns at once if that has stopped. */
  call(index: number): void {
    const { code } = this;
    code.call(index).tee(Parameter.Fuel).i32(STOPPED).op(Op.I32Eq);
    code.if(() => code.i32(STOPPED).op(Op.Return));
  }

  /** Leaves the parameters where the engine finds them. */
  saveParameters(): void {
    for (const name of ["Fuel", "Mp", "Record", "Selector"] as const) {
      this.set(Word[name], () => this.code.get(Parameter[name]));
    }
  }
}
