import type { AttributeFields, StackMapFrame, VerificationType } from "../model/index.js";
import { both, label, list, mark, place, record, union, type Form } from "./forms.js";
import { className } from "./names.js";
import { integer } from "./numbers.js";

const type = union<VerificationType>("type", {
  top: {},
  int: {},
  float: {},
  double: {},
  long: {},
  null: {},
  uninitializedThis: {},
  object: { class: className },
  uninitialized: { pc: label },
});
const types = list(type);
const extended = mark("extended");

type Change = StackMapFrame extends infer Each
  ? Each extends unknown
    ? Omit<Each, "pc">
    : never
  : never;

export const frame: Form<StackMapFrame> = both(
  union<Change>("kind of frame", {
    same: { extended },
    sameLocals: { stackItem: type, extended },
    chop: { count: integer(1, 3) },
    append: { locals: types },
    full: { locals: types, stack: types },
  }),
  record<{ pc: number }>({ pc: place }),
);

/** A frame of Java ME. */
export const plainFrame = record<AttributeFields["StackMap"]["frames"][number]>({
  locals: types,
  stack: types,
  pc: place,
});
