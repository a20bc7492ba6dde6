import { CONSTANT_KINDS } from "../constants.js";
import type { ClassLayout, ConstantKind, ConstantValue, Real } from "../model/index.js";
import type { Label, Output } from "./output.js";
import { PoolWriter } from "./pool.js";

/** The constant data section of one class, which fills while its code is written. */
export class ConstantsWriter {
  readonly label: Label = {};
  readonly pools = {} as Record<ConstantKind, PoolWriter<ConstantValue>>;

  constructor(
    readonly output: Output,
    layout: ClassLayout["constants"],
  ) {
    for (const [kind] of CONSTANT_KINDS) {
      this.pools[kind] = new PoolWriter(
        output,
        (value) => this.#keyOf(kind, value),
        layout?.[kind],
      );
    }
  }

  write(): void {
    const { output, pools } = this;
    const counts = CONSTANT_KINDS.map(([kind]) => pools[kind].entries.length);
    const flags = counts.reduce((bits, count, bit) => (count > 0 ? bits | (1 << bit) : bits), 0);
    if (flags === 0) return;
    output.place(this.label, 2);
    output.u16(flags);
    for (const count of counts) if (count > 0) output.u16(count, "constants");
    for (const [kind, size] of CONSTANT_KINDS) {
      pools[kind].write(size, (value) => writeValue(output, kind, value));
    }
  }

  #keyOf(kind: ConstantKind, value: ConstantValue): string {
    if (kind === "string") {
      return typeof value === "string" ? value : this.output.expected("text", value);
    }
    if (typeof value === "string") return this.output.expected("a number", value);
    if (typeof value === "object") return `NaN ${value.nanBits}`;
    const stored = kind === "float" ? Math.fround(value as number) : value;
    return Object.is(stored, -0) ? "-0" : String(stored);
  }
}

function writeValue(output: Output, kind: ConstantKind, value: ConstantValue): void {
  switch (kind) {
    case "double":
    case "float":
      return output.real(kind, value as Real);
    case "long":
      return output.long(value as bigint);
    case "int":
      return output.i32(value as number);
    case "short":
      return output.i16(value as number);
    case "byte":
      return output.i8(value as number);
    case "string":
      return output.string(value as string);
  }
}
