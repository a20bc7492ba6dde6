import { Op, type Code, type Label } from "@vm/wasm";
import type { Literal } from "../bril/program.js";
import { Tag, TAG_MASK, tagsIn, wordOfLiteral, type Kinds } from "../machine/values.js";
import type { Plan } from "./plan.js";
import {
  ENTRY_SIZE,
  FLOAT,
  LONG,
  META,
  offsetOfSlot,
  onlyTag,
  partsOf,
  WORD,
  type Part,
} from "./transfer.js";

export function partOfLiteral(value: Literal): Part {
  if (typeof value === "bigint") return LONG;
  return typeof value === "number" ? FLOAT : WORD;
}

export function pushLiteral(code: Code, value: Literal): Code {
  if (typeof value === "bigint") return code.i64(value);
  return typeof value === "number" ? code.f64(value) : code.i32(wordOfLiteral(value));
}

export function pushZero(code: Code, part: Part): Code {
  return pushLiteral(code, part === LONG ? 0n : part === FLOAT ? 0 : false);
}

/** A function's slots as WebAssembly locals. Where a tag is known, no code tests it. */
export class Variables {
  /** What each slot can hold at the step that is being emitted. */
  kinds: Uint8Array = new Uint8Array(0);
  readonly #locals = new Map<number, number>();

  constructor(
    private readonly code: Code,
    private readonly constants: Plan["constants"],
  ) {}

  /** Makes a slot unset, as new locals are, with each part that a value of these kinds needs. */
  clear(slot: number, kinds: Kinds): void {
    for (const part of partsOf(kinds)) pushZero(this.code, part).set(this.#local(slot, part));
  }

  /** Uses a parameter of the WebAssembly function as the local of a part. */
  bind(slot: number, part: Part, local: number): void {
    this.#locals.set(slot * ENTRY_SIZE + part.offset, local);
  }

  push(slot: number, part: Part): Code {
    const tag = onlyTag(this.kinds[slot]);
    if (part === META && tag !== undefined && tag !== Tag.Pointer) return this.code.i32(tag);
    const value = this.constants.get(slot)?.value;
    if (value !== undefined && part === partOfLiteral(value)) return pushLiteral(this.code, value);
    return this.code.get(this.#local(slot, part));
  }

  pop(slot: number, part: Part): void {
    this.code.set(this.#local(slot, part));
  }

  /** Pops the parts of a value, which were pushed in the order of `partsOf`. */
  popValue(slot: number, kinds: Kinds): void {
    for (const part of partsOf(kinds).reverse()) this.pop(slot, part);
    this.noteTag(slot, kinds);
  }

  /** Sets the meta of a value whose parts leave it out. A later join may need it. */
  noteTag(slot: number, kinds: Kinds): void {
    const tag = onlyTag(kinds);
    if (tag !== undefined && tag !== Tag.Pointer) this.code.i32(tag).set(this.#local(slot, META));
  }

  pushValue(slot: number, kinds: Kinds): void {
    for (const part of partsOf(kinds)) this.push(slot, part);
  }

  copy(to: number, from: number): void {
    this.pushValue(from, this.kinds[from]);
    this.popValue(to, this.kinds[from]);
  }

  /** Leaves for `exit` unless a slot holds one of the accepted kinds. */
  require(slot: number, accepts: Kinds, exit: () => Label): void {
    if ((this.kinds[slot] & ~accepts) === 0) return;
    this.code.i32(accepts);
    this.#pushTag(slot).op(Op.I32ShrU).i32(1).op(Op.I32And).op(Op.I32Eqz).brIf(exit());
    this.kinds[slot] &= accepts;
  }

  /** Emits `body` once for each tag that a slot can have, and runs the one that applies. */
  forEachTag(slot: number, body: (tag: Tag) => void): void {
    const tags = tagsIn(this.kinds[slot]);
    if (tags.length === 1) return body(tags[0]);
    for (const tag of tags)
      this.#pushTag(slot)
        .i32(tag)
        .op(Op.I32Eq)
        .if(() => body(tag));
  }

  /** Stores a slot in an entry of the record whose address `pushRecord` pushes. */
  store(slot: number, pushRecord: () => void, entry = slot): void {
    for (const part of new Set([...partsOf(this.kinds[slot]), META])) {
      pushRecord();
      this.push(slot, part).access(part.store, offsetOfSlot(entry) + part.offset);
    }
  }

  /** Loads a slot from the record at a fixed address. */
  load(slot: number, record: number): void {
    for (const part of partsOf(this.kinds[slot])) {
      this.code.i32(record).access(part.load, offsetOfSlot(slot) + part.offset);
    }
    this.popValue(slot, this.kinds[slot]);
  }

  #pushTag(slot: number): Code {
    return this.push(slot, META).i32(TAG_MASK).op(Op.I32And);
  }

  #local(slot: number, part: Part): number {
    const key = slot * ENTRY_SIZE + part.offset;
    const local = this.#locals.get(key) ?? this.code.local(part.type);
    this.#locals.set(key, local);
    return local;
  }
}
