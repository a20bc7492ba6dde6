import fc from "fast-check";

// Makes OCaml declarations at random, and values of their types. A type is `{ text, value }`, where
// `value(depth)` gives a pair: the value as OCaml source, and as the plain value that it should be.

const INTEGERS = [0n, 1n, -1n, 63n, 64n, 127n, 128n, -129n, 32767n, 32768n, -32769n];
const EDGES = [30n, 31n, 32n, 53n, 61n].flatMap((bits) => [
  2n ** bits - 1n,
  2n ** bits,
  -(2n ** bits),
]);
const FLOATS = [
  0,
  1,
  -1.5,
  0.1,
  1 / 3,
  1e21,
  1e12,
  1e-5,
  1e-4,
  5e-324,
  2 ** -25,
  Infinity,
  -Infinity,
  NaN,
];
const TEXTS = ["", "a", "ab", "abcd", "é", "\uffee", "😀", 'say "\\"\n\b\x7f', "long ".repeat(60)];

function quoted(bytes) {
  return `"${Array.from(bytes, (byte) => `\\${String(byte).padStart(3, "0")}`).join("")}"`;
}

function floatText(value) {
  if (Number.isFinite(value)) return `(${value.toExponential(17)})`;
  return Number.isNaN(value)
    ? "(Int64.float_of_bits 0x7ff8000000000000L)"
    : `(${value > 0 ? 1 : -1}. /. 0.)`;
}

/** `hasCollections` adds the types that the toplevel cannot print and that cannot be keys. */
export function createGenerator(seed, { hasCollections = true } = {}) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20_011 });
  let drawn = 0;
  const below = (count) =>
    (numbers[drawn++ % numbers.length] + Math.floor(drawn / numbers.length)) % count;
  const pick = (items) => items[below(items.length)];
  const some = (least, most, make) =>
    Array.from({ length: least + below(most - least + 1) }, (_, at) => make(at));
  const integer = () => (below(2) ? BigInt(below(2000) - 500) : pick([...INTEGERS, ...EDGES]));
  const leaf = (text, make) => ({ text, value: make });

  const float = leaf("float", () => {
    const value = below(2) ? pick(FLOATS) : (below(2e6) - 1e6) / pick([1, 7, 1000, 2 ** 20]);
    return [floatText(value), value];
  });
  const leaves = [
    float,
    float,
    leaf("int", () => {
      const value = below(9) ? integer() : pick([2n ** 62n - 1n, -(2n ** 62n)]);
      return [`(${value})`, Number.isSafeInteger(Number(value)) ? Number(value) : value];
    }),
    leaf("string", () => {
      if (!below(9)) return ['"\\001\\192"', Uint8Array.of(1, 192)];
      const text = pick(TEXTS) + (below(2) ? below(1000) : "");
      return [quoted(Buffer.from(text)), text];
    }),
    leaf("bytes", () => {
      const bytes = Uint8Array.from(some(0, 5, () => below(hasCollections ? 256 : 128)));
      return [`(Bytes.of_string ${quoted(bytes)})`, bytes];
    }),
    leaf("char", (_, code = below(256)) => [`(Char.chr ${code})`, String.fromCharCode(code)]),
    leaf("bool", (_, value = below(2) === 1) => [String(value), value]),
    { ...leaf("unit", () => ["()", null]), isNullable: true },
    leaf("int32", (_, value = BigInt.asIntN(32, integer())) => [`(${value}l)`, Number(value)]),
    leaf("int64", (_, value = 2n * integer()) => [`(${value}L)`, value]),
    leaf("nativeint", (_, value = 2n * integer()) => [`(${value}n)`, value]),
  ];

  const all = (types, depth) => {
    const pairs = types.map((type) => type.value(depth - 1));
    return [pairs.map(([text]) => text), pairs.map(([, plain]) => plain)];
  };
  const many = (item, depth, most = 4) =>
    all(
      some(0, depth > 0 ? most : 0, () => item),
      depth,
    );
  const sequence = (name, wrap) => (item) => ({
    text: `(${item.text}) ${name}`,
    value(depth) {
      const [texts, plains] = many(item, depth, below(8) ? 4 : 10);
      return [wrap(texts.join("; ")), plains];
    },
  });
  const list = sequence("list", (items) => `[${items}]`);
  const option = (item) => ({
    text: `(${item.text}) option`,
    isNullable: true,
    value(depth) {
      if (depth <= 0 || !below(3)) return ["None", null];
      const [text, plain] = item.value(depth - 1);
      return [`(Some ${text})`, item.isNullable ? { tag: "Some", args: [plain] } : plain];
    },
  });
  const tuple = (items) => ({
    text: `(${items.map(({ text }) => text).join(" * ")})`,
    value(depth, [texts, plains] = all(items, depth)) {
      return [`(${texts.join(", ")})`, plains];
    },
  });
  const polymorphic = (part) => {
    const cases = some(1, 4, (at) => [
      `${pick(["A", "Long_name_", "z"])}${at}`,
      below(2) && part(),
    ]);
    return {
      text: `[ ${cases.map(([name, type]) => `\`${name}${type ? ` of ${type.text}` : ""}`).join(" | ")} ]`,
      value(depth, [name, type] = pick(cases)) {
        if (!type) return [`\`${name}`, name];
        const [text, plain] = type.value(depth - 1);
        return [`(\`${name} ${text})`, { tag: name, args: [plain] }];
      },
    };
  };
  const wrappers = [list, option, sequence("array", (items) => `[|${items}|]`)];
  const collections = [
    sequence("Queue.t", (items) => `(Queue.of_seq (List.to_seq [${items}]))`),
    sequence("Stack.t", (items) => `(Stack.of_seq (List.to_seq (List.rev [${items}])))`),
    (item) => ({
      ...item,
      text: `(${item.text}) Lazy.t`,
      value(depth, [text, plain] = item.value(depth)) {
        return [`(Lazy.from_val ${text})`, plain];
      },
    }),
    (item) => ({
      text: `(int, ${item.text}) Hashtbl.t`,
      value(depth, [texts, plains] = many(item, depth)) {
        // The keys of one bucket keep their order, so the table comes back the same.
        const pairs = texts.map((text, at) => `(${7 * at}, ${text})`).join("; ");
        return [
          `(Hashtbl.of_seq (List.to_seq [${pairs}]))`,
          new Map(plains.map((plain, at) => [7 * at, plain])),
        ];
      },
    }),
  ];

  const declarations = [];
  /** Each takes its parameter's type, and may ignore it. */
  const named = [];

  function type(depth) {
    const part = () => type(depth - 1);
    const choice = depth > 0 ? below(10) : 0;
    if (choice < 3) return pick(leaves);
    if (choice < 5) return pick(hasCollections && below(2) ? collections : wrappers)(part());
    if (choice < 6) return tuple(some(2, below(8) ? 3 : 9, part));
    if (choice < 7 || named.length === 0) return polymorphic(part);
    return pick(named.slice(-12))(part());
  }

  /** Declares a type with one parameter. Its parts are functions of the parameter and of itself. */
  function declare() {
    const name = `t${declarations.length}`;
    const isFloaty = !below(3);
    const part = (canRecur) => {
      const choice = below(8);
      if (choice === 0) return (parameter) => parameter;
      if (choice === 1 && canRecur) return (_, self, wrap = list) => wrap(self);
      if (choice === 2 && canRecur) return (_, self) => option(self);
      const fixed = !isFloaty
        ? type(2)
        : below(2) && floaty.length > 0
          ? pick(floaty)(float)
          : float;
      return () => fixed;
    };
    const fields = (most) => some(1, most, (at) => [`${name}_f${at}`, part(true)]);
    const kind = pick([
      "record",
      "record",
      "variant",
      "variant",
      "alias",
      "unboxed record",
      "unboxed variant",
    ]);
    const isUnboxed = kind.startsWith("unboxed");
    const own = kind.endsWith("record") ? fields(isUnboxed ? 1 : pick([3, 9])) : undefined;
    const alias = kind === "alias" ? part(false) : undefined;
    const constructors = some(1, isUnboxed ? 1 : pick([4, 4, 40]), (at) => ({
      name: `${name.toUpperCase()}_${at}`,
      ...(below(4)
        ? { args: some(Number(isUnboxed), isUnboxed ? 1 : 2, () => part(true)) }
        : { fields: fields(isUnboxed ? 1 : 3) }),
    }));

    const apply = (parameter) => {
      const self = { text: `(${parameter.text}) ${name}` };
      const of = (make) => make(parameter, self);
      const recordText = (list) =>
        `{ ${list.map(([field, make]) => `${field} : ${of(make).text}`).join("; ")} }`;
      const recordValue = (list, depth) => {
        const [texts, plains] = all(
          list.map(([, make]) => of(make)),
          depth,
        );
        const text = `{ ${list.map(([field], at) => `${field} = ${texts[at]}`).join("; ")} }`;
        return [text, Object.fromEntries(list.map(([field], at) => [field, plains[at]]))];
      };
      if (alias) return { ...of(alias), ...self, body: () => of(alias).text };
      if (own)
        return Object.assign(self, {
          body: () => recordText(own),
          value: (depth) => recordValue(own, depth),
        });
      const content = ({ args, fields: inline }) =>
        inline ? recordText(inline) : args.map((make) => `(${of(make).text})`).join(" * ");
      return Object.assign(self, {
        body: () =>
          constructors
            .map((one) => `${one.name}${content(one) && ` of ${content(one)}`}`)
            .join(" | "),
        value(depth, { name: tag, args, fields: inline } = pick(constructors)) {
          if (args?.length === 0) return [tag, tag];
          const [texts, plains] = inline
            ? recordValue(inline, depth).map((half) => [half])
            : all(args.map(of), depth);
          return [
            inline ? `(${tag} ${texts[0]})` : `(${tag} (${texts.join(", ")}))`,
            { tag, args: plains },
          ];
        },
      });
    };
    declarations.push(
      `type 'a ${name} = ${apply({ text: "'a" }).body()}${isUnboxed ? " [@@unboxed]" : ""}`,
    );
    named.push(apply);
    if (isFloaty && (alias || isUnboxed)) floaty.push(apply);
  }
  const floaty = [];

  return {
    declarations,
    /** Declares one more type, and gives it with some parameter. */
    next() {
      declare();
      return named.at(-1)(type(1));
    },
    type,
  };
}
