// The common cases of the heap's `allocate` and `free`, so that a program which makes many small
// allocations does not call the host for each. They work on the counters that the heap has lent.
import { Access, Op, ValueType, type Code, type ModuleBuilder } from "@vm/wasm";
import { Counter, Descriptor, DESCRIPTOR_SIZE, LAST_GENERATION } from "../machine/heap.js";
import { Tag, TAG_BITS } from "../machine/values.js";

const { I32, I64 } = ValueType;

/** The host clears a longer allocation faster. */
const MAX_LENGTH = 64n;
const PAYLOAD_SIZE = 8;

/**
 * Defines `(site, length, accepts, arrays) → handle`, where `arrays` is what `countArrays` gives.
 * `fallback` is the import that takes any other case.
 */
export function defineAllocate(builder: ModuleBuilder, fallback: number): number {
  const [site, wanted, accepts, arrays] = [0, 1, 2, 3];
  const { index, code } = builder.define({ parameters: [I32, I64, I32, I32], results: [I32] });
  const [handle, length, start, payloads, end, spare] = Array.from({ length: 6 }, () =>
    code.local(I32),
  );
  const setField = (field: Descriptor, local: number): Code =>
    code
      .get(handle)
      .get(local)
      .access(Access.I32Store, 4 * field);

  code.block((other) => {
    code.get(wanted).i64(1n).op(Op.I64Sub).i64(MAX_LENGTH).op(Op.I64GeU).brIf(other);
    read(code, Counter.LastFree).tee(handle).op(Op.I32Eqz).brIf(other);
    code.get(wanted).op(Op.I32WrapI64).set(length);
    read(code, Counter.CellsTop).tee(start);
    pushTagsSize(code.get(length)).op(Op.I32Add).tee(payloads);
    pushPayloadsSize(code.get(length)).get(arrays).op(Op.I32Mul).op(Op.I32Add).tee(end);
    read(code, Counter.CellsEnd).op(Op.I32GtU).brIf(other);
    pushCost(read(code, Counter.SpareBytes), start, end).op(Op.I32Sub).tee(spare);
    code.i32(0).op(Op.I32LtS).brIf(other);

    write(code, Counter.SpareBytes, () => code.get(spare));
    write(code, Counter.CellsTop, () => code.get(end));
    write(code, Counter.LastFree, () => pushField(code, handle, Descriptor.Site));
    code.get(handle);
    pushField(code, handle, Descriptor.Generation).i32(TAG_BITS).op(Op.I32Shl);
    code
      .i32(Tag.Pointer)
      .op(Op.I32Or)
      .access(Access.I32Store, 4 * Descriptor.Stamp);
    setField(Descriptor.Accepts, accepts);
    setField(Descriptor.Length, length);
    setField(Descriptor.Site, site);
    setField(Descriptor.Tags, start);
    setField(Descriptor.Payloads, payloads);
    pushPayloadsSize(code.get(length)).get(payloads).op(Op.I32Add).set(payloads);
    setField(Descriptor.Extras, payloads);
    code.loop((again) => {
      code.get(start).i64(0n).access(Access.I64Store);
      code.get(start).i32(PAYLOAD_SIZE).op(Op.I32Add).tee(start).get(end).op(Op.I32LtU).brIf(again);
    });
    code.get(handle).op(Op.Return);
  });
  code.get(site).get(wanted).op(Op.F64ConvertI64S).call(fallback);
  return index;
}

/** Defines `(handle)`. */
export function defineFree(builder: ModuleBuilder): number {
  const handle = 0;
  const { index, code } = builder.define({ parameters: [I32], results: [] });
  const [start, end, generation] = Array.from({ length: 3 }, () => code.local(I32));
  const pushAccepts = (): Code => pushField(code, handle, Descriptor.Accepts);

  pushField(code, handle, Descriptor.Tags).set(start);
  pushPayloadsSize(pushField(code, handle, Descriptor.Length));
  pushAccepts().i32(Tag.Pointer).op(Op.I32ShrU).i32(1).op(Op.I32And);
  pushAccepts()
    .i32(1 << Tag.Bool)
    .op(Op.I32Ne)
    .op(Op.I32Add)
    .op(Op.I32Mul);
  pushField(code, handle, Descriptor.Payloads).op(Op.I32Add).tee(end);
  read(code, Counter.CellsTop).op(Op.I32Eq);
  code.if(() => write(code, Counter.CellsTop, () => code.get(start)));
  write(code, Counter.SpareBytes, () =>
    pushCost(read(code, Counter.SpareBytes), start, end).op(Op.I32Add),
  );

  code
    .get(handle)
    .i32(0)
    .access(Access.I32Store, 4 * Descriptor.Stamp)
    .get(handle);
  pushField(code, handle, Descriptor.Generation).i32(1).op(Op.I32Add).tee(generation);
  code.access(Access.I32Store, 4 * Descriptor.Generation);
  code.get(generation).i32(LAST_GENERATION).op(Op.I32LtS);
  code.if(() => {
    read(code.get(handle), Counter.LastFree).access(Access.I32Store, 4 * Descriptor.Site);
    write(code, Counter.LastFree, () => code.get(handle));
  });
  return index;
}

function read(code: Code, counter: Counter): Code {
  return code.i32(counter).access(Access.I32Load);
}

function write(code: Code, counter: Counter, push: () => void): void {
  code.i32(counter);
  push();
  code.access(Access.I32Store);
}

function pushField(code: Code, handle: number, field: Descriptor): Code {
  return code.get(handle).access(Access.I32Load, 4 * field);
}

/** Turns a length into the size of its tags, with their padding. */
function pushTagsSize(code: Code): Code {
  return code
    .i32(PAYLOAD_SIZE - 1)
    .op(Op.I32Add)
    .i32(-PAYLOAD_SIZE)
    .op(Op.I32And);
}

/** Turns a length into the size of one array of payloads. */
function pushPayloadsSize(code: Code): Code {
  return code.i32(PAYLOAD_SIZE).op(Op.I32Mul);
}

/** Pushes what the cells between two locals count against the limit. */
function pushCost(code: Code, start: number, end: number): Code {
  return code.get(end).get(start).op(Op.I32Sub).i32(DESCRIPTOR_SIZE).op(Op.I32Add);
}
