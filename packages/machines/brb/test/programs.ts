import fc from "fast-check";

/** Variables are named for their type, so that most instructions are well typed. */
const NAMES = {
  int: ["i", "j", "k"],
  bool: ["b", "c"],
  float: ["x", "y"],
  char: ["h"],
  "ptr<int>": ["p", "q"],
  "ptr<bool>": ["flags"],
  "ptr<float>": ["reals"],
  "ptr<char>": ["text"],
  "ptr<ptr<int>>": ["table"],
  "ptr<any>": ["mixed"],
  any: ["a"],
};
const POINTERS = Object.keys(NAMES).filter((type) => type.startsWith("ptr"));
const LABELS = ["l0", "l1", "l2", "l3"];
const CELLS = 4;

const LITERALS = {
  int: fc.oneof(
    { weight: 8, arbitrary: fc.bigInt(0n, 3n) },
    {
      weight: 2,
      arbitrary: fc.constantFrom(-1n, -(2n ** 63n), 2n ** 63n - 1n, 2n ** 32n, 0xd800n, 0x110000n),
    },
    { weight: 1, arbitrary: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n) },
  ),
  bool: fc.boolean(),
  float: fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(0, -0, 1.5, 1e21, Infinity)),
  char: fc.oneof(
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
    fc.constantFrom(..."a'\\\n\0#;"),
  ),
};
const FIRST_VALUES = { int: 2n, bool: true, float: 0.5, char: "a", any: 7n };

/** Operations, their argument types and their result. */
const RULES = [
  ["add sub mul div", ["int", "int"], "int"],
  ["eq lt gt le ge", ["int", "int"], "bool"],
  ["not", ["bool"], "bool"],
  ["and or", ["bool", "bool"], "bool"],
  ["fadd fsub fmul fdiv", ["float", "float"], "float"],
  ["feq flt fgt fle fge", ["float", "float"], "bool"],
  ["nop", []],
];
const MODERN_RULES = [
  ["float2bits", ["float"], "int"],
  ["bits2float", ["int"], "float"],
  ["ceq clt cgt cle cge", ["char", "char"], "bool"],
  ["char2int", ["char"], "int"],
  ["int2char", ["int"], "char"],
  ["undef", [], "any"],
];

function instruction(op, fields = {}) {
  return { op, args: [], funcs: [], labels: [], ...fields };
}

const inside = (pointer) => pointer.slice(4, -1);

/** Gives every variable and cell a value, so that a run gets somewhere. */
function prologue(types, parameters) {
  const define = (type, op, fields) =>
    NAMES[type]
      .filter((dest) => !parameters.includes(dest))
      .map((dest) => instruction(op, { dest, type, ...fields }));
  const scalars = types.filter((type) => !POINTERS.includes(type));
  const fill = (type) =>
    NAMES[type].flatMap((name) => [
      instruction("id", { dest: "cursor", type, args: [name] }),
      ...Array.from({ length: parameters.includes(name) ? 0 : CELLS - 1 }, () => [
        instruction("store", { args: ["cursor", NAMES[inside(type)][0]] }),
        instruction("ptradd", { dest: "cursor", type, args: ["cursor", "one"] }),
      ]).flat(),
    ]);
  return [
    instruction("const", { dest: "one", type: "int", value: 1n }),
    instruction("const", { dest: "size", type: "int", value: BigInt(CELLS) }),
    ...scalars.flatMap((type) => define(type, "const", { value: FIRST_VALUES[type] })),
    ...types
      .filter((type) => POINTERS.includes(type))
      .flatMap((type) => [...define(type, "alloc", { args: ["size"] }), ...fill(type)]),
  ];
}

function instructions({ types, signatures, returns, modern, mistakes, speculation }) {
  const type = fc.constantFrom(...types);
  const anyName = fc.constantFrom(...types.flatMap((each) => NAMES[each]), "unset");
  const name = (wanted) =>
    fc.oneof(
      { weight: 100, arbitrary: fc.constantFrom(...NAMES[wanted]) },
      { weight: mistakes, arbitrary: anyName },
    );
  const label = fc.constantFrom(...LABELS);
  const make = (op, argTypes, result, more = {}) =>
    fc
      .record({
        args: fc.tuple(...argTypes.map(name)),
        ...(result && { dest: name(result), type: fc.constant(result) }),
        ...more,
      })
      .map((fields) => instruction(op, fields));
  const pointer = fc.constantFrom(...types.filter((each) => POINTERS.includes(each)));
  const arithmetic = fc
    .constantFrom(...RULES, ...(modern ? MODERN_RULES : []))
    .chain(([ops, args, result]) =>
      fc.constantFrom(...ops.split(" ")).chain((op) => make(op, args, result)),
    );
  const constant = fc
    .constantFrom(...types.filter((each) => LITERALS[each]))
    .chain((each) => make("const", [], each, { value: LITERALS[each] }));
  const call = fc.constantFrom(...signatures).chain((callee) =>
    make(
      "call",
      callee.args.map((arg) => arg.type),
      callee.type,
      { funcs: fc.constant([callee.name]) },
    ),
  );
  const weighted = [
    [30, arithmetic],
    [10, constant],
    [4, type.chain((each) => make("id", [each], each))],
    [8, fc.array(type, { maxLength: 5 }).chain((each) => make("print", each))],
    [5, pointer.chain((each) => make("load", [each], inside(each)))],
    [5, pointer.chain((each) => make("store", [each, inside(each)]))],
    [1, pointer.chain((each) => make("ptradd", [each, "int"], each))],
    [1, pointer.chain((each) => make("alloc", ["int"], each))],
    [1, pointer.chain((each) => make("free", [each]))],
    [6, make("br", ["bool"], undefined, { labels: fc.tuple(label, label) })],
    [2, make("jmp", [], undefined, { labels: fc.tuple(label) })],
    [6, call],
    [1, make("ret", returns ? [returns] : [])],
    [2, type.chain((each) => make("phi", [each, each], each, { labels: fc.tuple(label, label) }))],
    [modern ? 4 : 0, type.chain((each) => make("id", [each], "any"))],
    [modern ? 2 : 0, make("set", ["any", "int"])],
    [modern ? 1 : 0, make("get", [], "any")],
    [
      speculation ? 5 : 0,
      fc.oneof(
        make("speculate", []),
        make("commit", []),
        make("guard", ["bool"], undefined, { labels: fc.tuple(label) }),
      ),
    ],
  ];
  return fc.oneof(...weighted.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

/**
 * Programs that loop, recurse, print and use the heap. `modern` adds what BRB cannot encode, and
 * `mistakes` is how many names in a hundred are of the wrong type or never set.
 */
export function programs({ modern = true, mistakes = 2 } = {}) {
  const types = Object.keys(NAMES).filter((type) => modern || !/char|any/.test(type));
  const parameters = fc
    .subarray(types)
    .map((chosen) => chosen.map((type) => ({ name: NAMES[type][0], type })));
  const signature = (name) =>
    fc.record(
      { name: fc.constant(name), args: parameters, type: fc.constantFrom(...types) },
      { requiredKeys: ["name", "args"] },
    );
  return fc.tuple(signature("f"), signature("g")).chain((signatures) => {
    const define = (header) => {
      const speculation = modern && header.name === "g";
      const item = instructions({
        types,
        signatures,
        returns: header.type,
        modern,
        mistakes,
        speculation,
      });
      const block = fc.array(item, { maxLength: 7 });
      return fc.tuple(...LABELS.map(() => block)).map((blocks) => ({
        ...header,
        instrs: [
          ...prologue(
            types,
            header.args.map(({ name }) => name),
          ),
          ...blocks.flatMap((items, index) => [{ label: LABELS[index] }, ...items]),
          ...(header.type ? [instruction("ret", { args: [NAMES[header.type][0]] })] : []),
          ...(header.name === "main" ? [instruction("jmp", { labels: [LABELS[0]] })] : []),
        ],
      }));
    };
    return fc
      .tuple(...[{ name: "main", args: [] }, ...signatures].map(define))
      .map((functions) => ({ functions }));
  });
}

/**
 * A loop that calls functions which are short enough to inline. They take all their variables as
 * arguments, jump only forwards, often skip a step or two, and replace small allocations.
 */
export function loopsOfCalls() {
  const types = ["int", "bool", "float", "ptr<int>", "ptr<bool>", "ptr<ptr<int>>"];
  const args = types.flatMap((type) => NAMES[type].map((name) => ({ name, type })));
  const signatures = [
    { name: "f", args, type: "int" },
    { name: "g", args },
  ];
  const call = ({ name, type }) =>
    instruction("call", {
      funcs: [name],
      args: args.map((arg) => arg.name),
      ...(type && { dest: "k", type }),
    });
  const simple = instructions({ types, signatures, modern: false, mistakes: 0 }).filter(
    ({ op, labels }) => labels.length === 0 && !["call", "ret", "free", "ptradd"].includes(op),
  );
  const few = fc.array(simple, { minLength: 1, maxLength: 2 });
  const scratch = fc
    .tuple(fc.constantFrom(...types.slice(3)), fc.bigInt(1n, 70n))
    .map(([type, value]) => [
      instruction("const", { dest: "length", type: "int", value }),
      instruction("alloc", { dest: "first", type, args: ["length"] }),
      instruction("alloc", { dest: "second", type, args: ["length"] }),
      instruction("store", { args: ["second", NAMES[inside(type)][0]] }),
      ...(value % 5n ? ["first", "second"] : ["first"]).map((name) =>
        instruction("free", { args: [name] }),
      ),
    ]);
  /** The variable `late` has a value only in the calls that have set it. */
  const late = fc.constantFrom(
    [instruction("id", { dest: "late", type: "int", args: ["i"] })],
    [instruction("print", { args: ["late"] })],
  );
  const calls = fc.constantFrom(...signatures).map((callee) => [call(callee)]);
  const part = fc.oneof({ weight: 8, arbitrary: few }, scratch, late, calls);
  const skippable = (index) =>
    fc.tuple(fc.nat(4), part).map(([way, items]) => {
      const labels = [`run${index}`, `skip${index}`];
      if (way === 0) return items;
      const fields = {
        args: [NAMES.bool[way % 2]],
        labels: way > 2 ? labels : labels.toReversed(),
      };
      return [instruction("br", fields), { label: labels[0] }, ...items, { label: labels[1] }];
    });
  const body = fc.tuple(...[0, 1, 2].map(skippable)).map((parts) => parts.flat());
  return fc.tuple(body, body, body).map(([main, f, g]) => ({
    functions: [
      {
        name: "main",
        args: [],
        instrs: [
          ...prologue(types, []),
          { label: "again" },
          instruction("add", { dest: "i", type: "int", args: ["i", "one"] }),
          instruction("not", { dest: "b", type: "bool", args: ["b"] }),
          ...signatures.map(call),
          ...main,
          instruction("jmp", { labels: ["again"] }),
        ],
      },
      { ...signatures[0], instrs: [...f, instruction("ret", { args: ["j"] })] },
      { ...signatures[1], instrs: g },
    ],
  }));
}
