/** A program of two nodes, whose code runs once at node 0. Statements may be separated by " / ". */
export function program(declarations, code, rest = "") {
  return `
    .nodes 2
    .standard
    ${declarations}
    .rule (_init)
            iter _init, r0, end_, consume
              remove r0
              select done_
                case @0, start_
    start_:     ${code}
                return.select done_
    done_:    return.derived
    end_:   return
    ${rest}`.replaceAll(" / ", "\n");
}

/** Code that fills the fields of an `out` fact in r9, which is then derived. */
export function filling(types, code, rest = "") {
  return program(`.predicate out(${types}) linear`, `alloc out, r9 / ${code} / send r9, r9`, rest);
}

/** A rule that consumes `go` and runs some code, once the facts of `item` are stored. */
export function withItems(items, code, declaration = "item(int) linear") {
  const facts = items.map((item) => `fact item(${item})`).join(" / ");
  return program(
    `.predicate ${declaration} / .predicate go() linear / .predicate out([int]) linear`,
    `axioms / ${facts} / fact go()`,
    `.rule (go) / iter go, r0, end, consume / ${code} / remove r0 / return.derived / end: return`,
  );
}

/** Lists field 0 of what an `iter` visits, the last first. */
export function visiting(items, options, declaration = undefined) {
  const code = `move nil, r5 / reset.linear after / iter item, r1, done${options}
    cons [int], r1.0, r5, r5 / next / done: end.linear / after: alloc out, r2 / move.ref r5, r2.0 / send r2, r2`;
  return withItems(items, code, declaration);
}

const LIST = "move nil, r1 / cons [int], 2, r1, r1 / cons [int], 1, r1, r1";
const NESTED = `${LIST} / move nil, r2 / cons [[int]], r1, r2, r2`;
const CONSTANTS = ".constant int / .constant [int] / .constants / move 7, constant[0]";

/** Instructions that the compiled programs of the corpus never execute: name, source, facts at @0. */
export const RARE = [
  [
    "test.nil of nil",
    filling("bool", "move nil, r1 / test.nil r1, r2 / move r2, r9.0"),
    "out(true)",
  ],
  [
    "test.nil keeps its source",
    filling("bool, [int]", `${LIST} / test.nil r1, r2 / move r2, r9.0 / move.ref r1, r9.1`),
    "out(false, [1,2])",
  ],
  ["colocated", filling("bool", "colocated host, @1, r1 / move r1, r9.0"), "out(true)"],
  [
    "bool.eq and bool.ne",
    filling(
      "bool, bool, bool, bool",
      `move 1, r1 / int.eq r1, r1, r2 / not r2, r3
      bool.eq r2, r2, r4 / move r4, r9.0 / bool.eq r2, r3, r4 / move r4, r9.1
      bool.ne r3, r3, r4 / move r4, r9.2 / bool.ne r2, r3, r4 / move r4, r9.3`,
    ),
    "out(true, false, false, true)",
  ],
  [
    "constants into fields",
    filling(
      "int, [int]",
      "move constant[0], r9.0 / move.ref constant[1], r9.1",
      `${CONSTANTS} / ${LIST} / move r1, constant[1] / return.derived`,
    ),
    "out(7, [1,2])",
  ],
  [
    "head, field to field",
    filling("[int], int", `${LIST} / move.ref r1, r9.0 / head r9.0, r9.1`),
    "out([1,2], 1)",
  ],
  ["head, register to field", filling("int", `${LIST} / head r1, r9.0`), "out(1)"],
  [
    "head.ref, field to field",
    filling("[[int]], [int]", `${NESTED} / move.ref r2, r9.0 / head.ref r9.0, r9.1`),
    "out([[1,2]], [1,2])",
  ],
  ["head.ref, register to field", filling("[int]", `${NESTED} / head.ref r2, r9.0`), "out([1,2])"],
  [
    "tail, field to field",
    filling("[int], [int]", `${LIST} / move.ref r1, r9.0 / tail r9.0, r9.1`),
    "out([1,2], [2])",
  ],
  ["tail, register to field", filling("[int]", `${LIST} / tail r1, r9.0`), "out([2])"],
  [
    "struct.val, field to field",
    filling(
      "(int, float), float",
      "push / push / move 5, r1 / move r1, stack[1] / move 2.5, r1 / move r1, stack[0] / make.struct (int, float), r9.0 / struct.val 1, r9.0, r9.1",
    ),
    "out(:(5, 2.5), 2.5)",
  ],
  [
    "string constants",
    filling("string", 'call concatenate, r1, "a b", "c" / move.ref r1, r9.0'),
    'out("a bc")',
  ],
  [
    "delete",
    withItems(["1, 1", "2, 2", "1, 3"], "delete item, .0 = 1", "item(int, int)"),
    "!item(2, 2)",
  ],
  [
    "delete by two fields",
    withItems(["1, 1", "1, 3"], "delete item, .0 = 1, .1 = 3", "item(int, int)"),
    "!item(1, 1)",
  ],
  [
    "return.linear leaves every iter",
    withItems(
      [1, 1, 1],
      "iter item, r1, done, consume / remove r1 / remove r0 / return.linear / done: next",
    ),
    "item(1)@2",
  ],
  ["sorted iteration", visiting([2, 3, 1], ", sort 0"), "item(1) item(2) item(3) out([3,2,1])"],
  [
    "the generic move",
    filling(
      "int, node, bool, string",
      'move.any 3, r1 / move.any r1, r9.0 / move.any host, r9.1 / move true, r9.2 / move "x", r9.3',
    ),
    'out(3, @0, true, "x")',
  ],
  [
    "the generic head and tail",
    filling("int, [int]", `${LIST} / head.any 0, r1, r9.0 / tail.any 0, r1, r9.1`),
    "out(1, [2])",
  ],
  ...[
    [1, 1, 1],
    [1, 0, 2],
    [0, 1, 3],
    [0, 0, 4],
  ].map(([outer, inner, result]) => [
    `nested else with ${outer} and ${inner}`,
    filling(
      "int",
      `move ${outer}, r1 / move ${inner}, r2
      if r1, c / if r2, a / move 1, r9.0 / else / move 2, r9.0
      a: else / if r2, c / move 3, r9.0 / else / move 4, r9.0 / c:`,
    ),
    `out(${result})`,
  ]),
  [
    "an if that jumps to its else",
    filling("int", "move 0, r1 / if r1, a / move 1, r9.0 / a: else"),
    "out(0)",
  ],
];

/** An external, its result's type, its arguments, and its result. */
export const CALLS = [
  ["sigmoid", "float", ["0.0"], "0.5"],
  ["intpower", "int", [3, 21], "1870418611"],
  ["intpower", "int", [3, -1], "1"],
  ["truncate", "float", ["2.789", 1], "2.7"],
  ["intlistdiff", "[int]", [[1, 2, 3, 2], [2]], "[1,3]"],
  ["intlistnth", "int", [[5, 6], 1], "6"],
  ["intlistnth", "int", [[5, 6], 2], "-1"],
  ["intlistnth", "int", [[5, 6], -2], "-1"],
  ["intlistsub", "[int]", [[1, 2, 3, 4], -1, 2], "[1,2]"],
  ["intlistsort", "[int]", [[10, 9, -1]], "[-1,9,10]"],
  ["intlistremoveduplicates", "[int]", [[2, 1, 2]], "[2,1]"],
  [
    "intlistequal",
    "int",
    [
      [1, 2],
      [1, 2],
    ],
    "1",
  ],
  ["intlistequal", "int", [[1], [1, 2]], "0"],
  [
    "demergemessages",
    "[int]",
    [
      [1, 2],
      [4, 8],
    ],
    "[10,5]",
  ],
  ["degeneratevector", "[int]", [3, 2], "[1,1,1]"],
  ["nodelistremove", "[node]", [["@1", "@0", "@1"], "@1"], "[@0]"],
  ["nodelistlength", "int", [["@1", "@0"]], "2"],
  ["nodelistcount", "int", [["@1", "@0", "@1"], "@1"], "2"],
  ["nodelistappend", "[node]", [["@1"], ["@0"]], "[@1,@0]"],
  ["nodelistreverse", "[node]", [["@1", "@0"]], "[@0,@1]"],
  ["nodelistlast", "node", [["@0", "@1"]], "@1"],
  ["divide", "[float]", [["3.0", "1.0"], ["0.5"]], "[2.5]"],
  ["convolve", "[float]", [["0.0"], ["0.0", "0.0"]], "[0.693147,0.693147]"],
  ["str2float", "float", ['" 2.5e1x"'], "25"],
  ["str2int", "int", ['"-12.5"'], "-12"],
  ["str2int", "int", ['"x"'], "0"],
  ["str2int", "int", ['"99999999999"'], "2147483647"],
  ["str2intlist", "[int]", ['"1, 2 3"'], "[1,2,3]"],
  ["float2int", "int", ["-2.9"], "-2"],
  ["float2int", "int", ["1e30"], "-2147483648"],
  ["float2str", "string", ["1234567.0"], '"1234567.000000"'],
  ["float2str", "string", ["-0.0078125"], '"-0.007812"'],
  ["float2str", "string", ["1e22"], '"10000000000000000000000.000000"'],
  ["node2int", "int", ["@1"], "1"],
  ["wastetime", "int", [2], "2"],
  ["nodepriority", "float", ["@1"], "0"],
  ["cpu-id", "int", ["@1"], "0"],
];

export function calling(name, type, args) {
  const element = (item) => (typeof item === "number" ? "int" : item[0] === "@" ? "node" : "float");
  const lists = args.flatMap((arg, at) =>
    Array.isArray(arg)
      ? [
          `move nil, r${at + 1}`,
          ...arg
            .toReversed()
            .map(
              (item) => `move ${item}, r7 / cons [${element(item)}], r7, r${at + 1}, r${at + 1}`,
            ),
        ]
      : [],
  );
  const operands = args.map((arg, at) => (Array.isArray(arg) ? `r${at + 1}` : arg));
  const move = /\[|string/.test(type) ? "move.ref" : "move";
  return filling(
    type,
    [...lists, `call ${name}, r8, ${operands.join(", ")}`, `${move} r8, r9.0`].join(" / "),
  );
}

/** Floats, and what C's `%g` makes of them. */
export const FLOATS = [
  ["0.0", "0"],
  ["-0.0", "-0"],
  ["100000.0", "100000"],
  ["999999.5", "1e+06"],
  ["100000.5", "100000"],
  ["100001.5", "100002"],
  ["1.015625", "1.01562"],
  ["1234565.0", "1.23456e+06"],
  ["1234565.001", "1.23457e+06"],
  ["0.0001", "0.0001"],
  ["0.00009999999", "0.0001"],
  ["0.00001234", "1.234e-05"],
  ["5e-324", "4.94066e-324"],
  ["1e100", "1e+100"],
  ["-inf", "-inf"],
  ["nan", "nan"],
];

/** `reach` spreads along `edge` from `source`. */
export const REACH = `
  .nodes 5
  .standard
  .predicate edge(node) route
  .predicate source()
  .predicate reach() cyclic
  .rule (_init) / iter _init, r0, end, consume / remove r0 / next / end: return
  .on source / axioms / fact reach() / return
  .on reach / iter edge, r1, end / alloc reach, r2 / move r1.0, r3 / send r2, r3 / next / end: return
  .on edge / iter reach, r1, end / alloc reach, r2 / move r0.0, r3 / send r2, r3 / next / end: return
`.replaceAll(" / ", "\n");
