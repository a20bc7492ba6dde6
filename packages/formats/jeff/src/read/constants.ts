import { CONSTANT_KINDS } from "../constants.js";
import type { ConstantKind, ConstantValue } from "../model/index.js";
import { hex, type Input } from "./input.js";
import { PoolReader } from "./pool.js";

/** The constant data section of one class. */
export type Constants = Record<ConstantKind, PoolReader<ConstantValue>>;

export function emptyConstants(): Constants {
  const constants = {} as Constants;
  for (const [kind] of CONSTANT_KINDS) constants[kind] = new PoolReader(`a constant ${kind}`);
  return constants;
}

export function readConstants(input: Input, constants: Constants): void {
  const flags = input.u16("flags");
  if (flags === 0 || flags >> CONSTANT_KINDS.length !== 0) {
    const reason = `expected flags for the kinds of constants, found ${hex(flags)}`;
    input.fail("invalid", reason, input.offset - 2, "flags");
  }
  const counts = CONSTANT_KINDS.map(([kind], bit) =>
    flags & (1 << bit) ? readCount(input, `${kind}Count`) : 0,
  );
  CONSTANT_KINDS.forEach(([kind, size], bit) => {
    constants[kind].read(input, `${kind}s`, counts[bit], size, () => readValue(input, kind));
  });
}

/** Reads the count of something that is left out when it is empty. */
export function readCount(input: Input, name: string): number {
  const count = input.u16(name);
  return count || input.fail("invalid", "expected a count above 0", input.offset - 2, name);
}

function readValue(input: Input, kind: ConstantKind): ConstantValue {
  switch (kind) {
    case "double":
    case "float":
      return input.real(kind);
    case "long":
      return input.long();
    case "int":
      return input.i32();
    case "short":
      return input.i16();
    case "byte":
      return input.i8();
    case "string":
      return input.string();
  }
}
