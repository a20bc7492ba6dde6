import { Access, Op, type Code } from "@vm/wasm";
import { countArrays, Descriptor } from "../machine/heap.js";
import type { Step } from "../machine/image.js";
import { Tag, tagsIn } from "../machine/values.js";
import type { StepContext } from "./context.js";
import { FLOAT, LONG, META, partsOf, WORD, type Part } from "./transfer.js";

/** Where a cell keeps each part of a value: in which array, and how far into its 8 bytes. */
function placeOf(part: Part, tag: Tag): [Descriptor, number] {
  if (part === LONG || part === FLOAT || tag === Tag.Char) return [Descriptor.Payloads, 0];
  return [Descriptor.Extras, part === WORD ? 0 : 4];
}

function pushField({ variables }: StepContext, pointer: number, field: Descriptor): Code {
  return variables.push(pointer, WORD).access(Access.I32Load, 4 * field);
}

/** Leaves unless a pointer points to a cell. The function pushes that cell's address in an array. */
function requireCell(context: StepContext, pointer: number): (array: Descriptor) => Code {
  const { code, variables, exit } = context;
  const { length, tags, payloads } = context.extents.of(pointer);
  variables.push(pointer, LONG).get(length).op(Op.I64GeU).brIf(exit());
  return (array) => {
    if (array === Descriptor.Extras) pushField(context, pointer, array);
    else code.get(array === Descriptor.Tags ? tags : payloads);
    variables.push(pointer, LONG).op(Op.I32WrapI64);
    if (array !== Descriptor.Tags) code.i32(3).op(Op.I32Shl);
    return code.op(Op.I32Add);
  };
}

export function emitAlloc(context: StepContext, { dest, args, result, cells }: Step): void {
  const { code, variables, imports, pc, exit } = context;
  const handle = context.scratch;
  code.i32(pc);
  variables.push(args[0], LONG).i32(cells).i32(countArrays(cells)).call(imports.allocate);
  code.tee(handle).op(Op.I32Eqz).brIf(exit());
  code
    .i64(0n)
    .get(handle)
    .get(handle)
    .access(Access.I32Load, 4 * Descriptor.Stamp);
  variables.popValue(dest, result);
}

export function emitFree(context: StepContext, { args: [pointer] }: Step): void {
  const { variables, imports, exit } = context;
  pushField(context, pointer, Descriptor.Stamp);
  variables.push(pointer, META).op(Op.I32Ne).brIf(exit());
  variables.push(pointer, LONG).i64(0n).op(Op.I64Ne).brIf(exit());
  variables.push(pointer, WORD).call(imports.free);
}

export function emitPointerAdd({ variables }: StepContext, { dest, args, result }: Step): void {
  variables.push(args[0], LONG);
  variables.push(args[1], LONG).op(Op.I64Add);
  variables.push(args[0], WORD);
  variables.push(args[0], META);
  variables.popValue(dest, result);
}

export function emitLoad(context: StepContext, { dest, args: [pointer], result }: Step): void {
  const { code, variables, exit } = context;
  const stored = context.scratch;
  const pushAddress = requireCell(context, pointer);
  pushAddress(Descriptor.Tags).access(Access.I32Load8U).set(stored);

  const pushMismatch = (tag: Tag): Code =>
    code
      .get(stored)
      .i32(tag)
      .op(tag === Tag.Bool ? Op.I32LtU : Op.I32Ne);
  const loadAs = (tag: Tag): void => {
    if (tag === Tag.Bool) code.get(stored).i32(Tag.Bool).op(Op.I32Sub);
    for (const part of tag === Tag.Bool ? [] : partsOf(1 << tag)) {
      const [array, offset] = placeOf(part, tag);
      pushAddress(array).access(part.load, offset);
    }
    variables.popValue(dest, 1 << tag);
  };
  const tryEach = ([tag, ...others]: Tag[]): void => {
    if (others.length > 0) {
      pushMismatch(tag).if(
        () => tryEach(others),
        () => loadAs(tag),
      );
    } else {
      pushMismatch(tag).brIf(exit());
      loadAs(tag);
    }
  };
  tryEach(tagsIn(result));
}

export function emitStore(context: StepContext, { args: [pointer, value] }: Step): void {
  const { code, variables, exit } = context;
  const pushAddress = requireCell(context, pointer);
  variables.forEachTag(value, (tag) => {
    pushField(context, pointer, Descriptor.Accepts)
      .i32(1 << tag)
      .op(Op.I32And)
      .op(Op.I32Eqz)
      .brIf(exit());
    pushAddress(Descriptor.Tags).i32(tag);
    if (tag === Tag.Bool) variables.push(value, WORD).op(Op.I32Add);
    code.access(Access.I32Store8);
    for (const part of tag === Tag.Bool ? [] : partsOf(1 << tag)) {
      const [array, offset] = placeOf(part, tag);
      pushAddress(array);
      variables.push(value, part).access(part.store, offset);
    }
  });
}
