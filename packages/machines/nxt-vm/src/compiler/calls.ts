import type { Item } from "@vm/nxt-rxe";
import { Access, Op, ValueType, type Code } from "@vm/wasm";
import type { Scheduler } from "../scheduler.js";
import type { Cells } from "./cells.js";
import { WORD, type Layout } from "./layout.js";

// While a thread runs alone, a call or a return only changes which clump is the ready one. Compiled
// code borrows the record of each clump that it comes to, and they all go back when it stops.

/** The words of a clump's record. */
enum Field {
  IsLent,
  Next,
  Callee,
  /** The index of its first instruction. */
  Start,
  HasReturned,
  Count,
}

/** The words before the records. */
enum Header {
  Current,
  /** The fuel after the last call or return, each of which starts a new turn. */
  TurnFuel,
  Count,
}

const NO_CALLEE = -1;
/** A CallerID has the caller in its first byte. */
const CALLER_MASK = 0xff;

const recordOf = (clump: number): number => Header.Count + clump * Field.Count;

/** The bytes that the records of so many clumps take. */
export const sizeOfRecords = (clumpCount: number): number => WORD * recordOf(clumpCount);

/** Lends the scheduler's records of clumps to compiled code. */
export class ClumpLoans {
  readonly #words: Int32Array;
  readonly #lent: Int32Array;
  #count = 0;

  constructor(
    private readonly scheduler: Scheduler,
    buffer: ArrayBuffer,
    layout: Layout,
  ) {
    const { length } = scheduler.starts;
    this.#words = new Int32Array(buffer, layout.clumps, recordOf(length));
    this.#lent = new Int32Array(length);
    scheduler.starts.forEach((start, at) => (this.#words[recordOf(at) + Field.Start] = start));
  }

  /** Starts a run. */
  open(fuel: number): void {
    const { current } = this.scheduler;
    this.#words[Header.Current] = current;
    this.#words[Header.TurnFuel] = fuel;
    this.lend(current);
  }

  lend(clump: number): void {
    const { next, callee = NO_CALLEE } = this.scheduler.state.clumps[clump];
    const [words, record] = [this.#words, recordOf(clump)];
    words[record + Field.IsLent] = 1;
    words[record + Field.Next] = next;
    words[record + Field.Callee] = callee;
    words[record + Field.HasReturned] = 0;
    this.#lent[this.#count++] = clump;
  }

  /** Lets the scheduler know which clump is running. */
  updateQueue(): void {
    this.scheduler.state.ready[0] = this.#words[Header.Current];
  }

  /** Ends a run, and returns the fuel that was left after its last call or return. */
  close(): number {
    const { scheduler } = this;
    const words = this.#words;
    while (this.#count > 0) {
      const clump = this.#lent[--this.#count];
      const record = recordOf(clump);
      const state = scheduler.state.clumps[clump];
      const callee = words[record + Field.Callee];
      if (words[record + Field.HasReturned] !== 0) scheduler.reset(clump);
      state.next = words[record + Field.Next];
      state.callee = callee === NO_CALLEE ? undefined : callee;
      words[record + Field.IsLent] = 0;
    }
    this.updateQueue();
    return words[Header.TurnFuel];
  }
}

/** Emits calls and returns. Each leaves on the stack the index at which the other clump goes on. */
export class CallEmitter {
  readonly #code: Code;
  /** The locals with the clump that is left, and the one that is entered. */
  readonly #from: number;
  readonly #to: number;

  /** `lend` is the import of {@link ClumpLoans.lend}, and `fuel` is a local. */
  constructor(
    private readonly cells: Cells,
    private readonly layout: Layout,
    private readonly lend: number,
    private readonly fuel: number,
  ) {
    this.#code = cells.code;
    this.#from = cells.code.local(ValueType.I32);
    this.#to = cells.code.local(ValueType.I32);
  }

  call(callee: number, callerId: Item, next: number): void {
    const code = this.#code;
    code.i32(callee).set(this.#to);
    this.#switch();
    this.cells.assign(callerId, () => {
      this.cells.push(callerId);
      code.i32(~CALLER_MASK).op(Op.I32And).get(this.#from).op(Op.I32Or);
      return "slong";
    });
    this.#write(this.#from, Field.Next, () => code.i32(next));
    this.#write(this.#from, Field.Callee, () => code.i32(callee));
    this.#read(this.#to, Field.Next);
  }

  return(callerId: Item, clumpCount: number): void {
    const code = this.#code;
    this.cells.push(callerId);
    code.i32(CALLER_MASK).op(Op.I32And).tee(this.#to).i32(clumpCount).op(Op.I32GeU);
    this.cells.giveUpIf();
    this.#switch();
    this.#write(this.#to, Field.Callee, () => code.i32(NO_CALLEE));
    this.#write(this.#from, Field.Next, () => this.#read(this.#from, Field.Start));
    this.#write(this.#from, Field.HasReturned, () => code.i32(1));
    this.#read(this.#to, Field.Next);
  }

  #switch(): void {
    const code = this.#code;
    const current = this.layout.clumps + WORD * Header.Current;
    const turnFuel = this.layout.clumps + WORD * Header.TurnFuel;
    this.#read(this.#to, Field.IsLent).op(Op.I32Eqz);
    code.if(() => code.get(this.#to).call(this.lend));
    code.i32(0).access(Access.I32Load, current).set(this.#from);
    code.i32(0).get(this.#to).access(Access.I32Store, current);
    code.i32(0).get(this.fuel).access(Access.I32Store, turnFuel);
  }

  /** `clump` is a local. */
  #read(clump: number, field: Field): Code {
    return this.#locate(clump).access(Access.I32Load, this.#offsetOf(field));
  }

  #write(clump: number, field: Field, pushValue: () => void): void {
    this.#locate(clump);
    pushValue();
    this.#code.access(Access.I32Store, this.#offsetOf(field));
  }

  #locate(clump: number): Code {
    const size = WORD * Field.Count;
    return this.#code.get(clump).i32(size).op(Op.I32Mul);
  }

  #offsetOf(field: Field): number {
    return this.layout.clumps + WORD * (recordOf(0) + field);
  }
}
