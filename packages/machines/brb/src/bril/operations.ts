import type { Type } from "./types.js";

/** The shape of an operation. */
export interface Operation {
  /** The type of each argument. Absent if their number varies. */
  args?: readonly Type[];
  /** Whether it sets a variable. */
  dest: "always" | "never" | "either";
  /** The type of that variable, where the operation decides it. */
  result?: Type;
  /** How many labels it takes. Default: none. */
  labels?: number;
}

function value(args: Type[], result?: Type): Operation {
  return { args, dest: "always", result };
}

function effect(args: Type[], labels = 0): Operation {
  return { args, dest: "never", labels };
}

const POINTER = "ptr<any>";

const TABLE = {
  const: value([]),
  id: value(["any"]),
  add: value(["int", "int"], "int"),
  sub: value(["int", "int"], "int"),
  mul: value(["int", "int"], "int"),
  div: value(["int", "int"], "int"),
  eq: value(["int", "int"], "bool"),
  lt: value(["int", "int"], "bool"),
  gt: value(["int", "int"], "bool"),
  le: value(["int", "int"], "bool"),
  ge: value(["int", "int"], "bool"),
  not: value(["bool"], "bool"),
  and: value(["bool", "bool"], "bool"),
  or: value(["bool", "bool"], "bool"),
  jmp: effect([], 1),
  br: effect(["bool"], 2),
  call: { dest: "either" },
  ret: { dest: "never" },
  print: { dest: "never" },
  nop: effect([]),

  alloc: value(["int"], POINTER),
  free: effect([POINTER]),
  store: effect([POINTER, "any"]),
  load: value([POINTER]),
  ptradd: value([POINTER, "int"], POINTER),

  fadd: value(["float", "float"], "float"),
  fsub: value(["float", "float"], "float"),
  fmul: value(["float", "float"], "float"),
  fdiv: value(["float", "float"], "float"),
  feq: value(["float", "float"], "bool"),
  flt: value(["float", "float"], "bool"),
  fgt: value(["float", "float"], "bool"),
  fle: value(["float", "float"], "bool"),
  fge: value(["float", "float"], "bool"),
  float2bits: value(["float"], "int"),
  bits2float: value(["int"], "float"),

  ceq: value(["char", "char"], "bool"),
  clt: value(["char", "char"], "bool"),
  cgt: value(["char", "char"], "bool"),
  cle: value(["char", "char"], "bool"),
  cge: value(["char", "char"], "bool"),
  char2int: value(["char"], "int"),
  int2char: value(["int"], "char"),

  // A phi has one label for each argument.
  phi: { dest: "always" },
  set: effect(["any", "any"]),
  get: value([]),
  undef: value([]),

  speculate: effect([]),
  guard: effect(["bool"], 1),
  commit: effect([]),
} satisfies Record<string, Operation>;

/**
 * The `op` of an instruction.
 * @useDeclaredType
 */
export type OperationName = keyof typeof TABLE;

/** Every operation of Bril and of its extensions. */
export const OPERATIONS: Readonly<Record<OperationName, Operation>> = TABLE;
