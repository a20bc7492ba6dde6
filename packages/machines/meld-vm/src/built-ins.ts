import type { PredicateFlag, Type } from "./model.js";

export const INTS = { list: "int" } as const;
export const FLOATS = { list: "float" } as const;
export const NODES = { list: "node" } as const;

/** The name, result and parameters of each external that `call` knows, by number. */
export const BUILT_IN_SIGNATURES = [
  ["sigmoid", "float", "float"],
  ["randint", "int", "int"],
  ["normalize", FLOATS, FLOATS],
  ["damp", FLOATS, FLOATS, FLOATS, "float"],
  ["divide", FLOATS, FLOATS, FLOATS],
  ["convolve", FLOATS, FLOATS, FLOATS],
  ["addfloatlists", FLOATS, FLOATS, FLOATS],
  ["intlistlength", "int", INTS],
  ["intlistdiff", INTS, INTS, INTS],
  ["intlistnth", "int", INTS, "int"],
  ["concatenate", "string", "string", "string"],
  ["str2float", "float", "string"],
  ["str2int", "int", "string"],
  ["nodelistremove", NODES, NODES, "node"],
  ["wastetime", "int", "int"],
  ["truncate", "float", "float", "int"],
  ["float2int", "int", "float"],
  ["int2str", "string", "int"],
  ["float2str", "string", "float"],
  ["intlistsub", INTS, INTS, "int", "int"],
  ["intlistappend", INTS, INTS, INTS],
  ["str2intlist", INTS, "string"],
  ["filecountwords", "int", "string", "int"],
  ["residual", "float", FLOATS, FLOATS],
  ["nodelistlength", "int", NODES],
  ["nodelistcount", "int", NODES, "node"],
  ["nodelistappend", NODES, NODES, NODES],
  ["nodepriority", "float", "node"],
  ["nodelistreverse", NODES, NODES],
  ["nodelistlast", "node", NODES],
  ["cpu-id", "int", "node"],
  ["node2int", "int", "node"],
  ["intpower", "int", "int", "int"],
  ["intlistsort", INTS, INTS],
  ["intlistremoveduplicates", INTS, INTS],
  ["degeneratevector", INTS, "int", "int"],
  ["demergemessages", INTS, INTS, INTS],
  ["intlistequal", "int", INTS, INTS],
] as const satisfies readonly (readonly [string, Type, ...Type[]])[];

export type BuiltInName = (typeof BUILT_IN_SIGNATURES)[number][0];

/** The predicates that every compiled program starts with. */
export const STANDARD_PREDICATES: readonly [
  name: string,
  flags: PredicateFlag[],
  ...fields: Type[],
][] = [
  ["_init", ["linear"]],
  ["set-priority", ["linear", "action"], "float"],
  ["setcolor", ["linear", "action"], "int", "int", "int"],
  ["setedgelabel", ["linear", "action"], "node", "string"],
  ["write-string", ["linear", "action"], "string"],
  ["add-priority", ["linear", "action"], "float"],
  ["schedule-next", ["linear", "action"]],
  ["setColor2", ["action"], "int"],
];
