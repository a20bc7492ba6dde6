import fc from "fast-check";

// Programs that keep running: a token goes round the nodes and drops facts, on which generated rules
// work. Registers have types that the generator follows, except now and then.

const PREDICATES = {
  a: ["int", "float"],
  b: ["[int]", "node"],
  c: ["[float]"],
  d: ["(int, [int])", "string"],
  e: ["int", "bool"],
  p: ["int"],
  q: ["int", "[int]"],
};
const LINEAR = ["a", "b", "c", "d", "e"];
const LITERALS = {
  int: ["0", "1", "2", "3", "-7", "2147483647"],
  float: ["0.5", "-0.0", "2.0", "1e300", "-3.25"],
  node: ["@0", "@1", "@2", "host"],
  bool: ["true", "false"],
  string: ['"x"', '"a longer text"', '""'],
  "[int]": ["nil"],
  "[float]": ["nil", "constant[0]"],
};
const OPERATIONS = {
  int: [["int.add", "int.sub", "int.mul"], "int"],
  float: [["float.add", "float.sub", "float.mul"], "float"],
  bool: [["int.eq", "int.ne", "int.lt", "int.le", "int.gt", "int.ge", "bool.or"], "int"],
};
const CALLS = {
  int: [
    ["intlistlength", "[int]"],
    ["float2int", "float"],
    ["intlistnth", "[int]", "int"],
    ["str2int", "string"],
  ],
  float: [
    ["sigmoid", "float"],
    ["truncate", "float", "int"],
  ],
  string: [
    ["int2str", "int"],
    ["concatenate", "string", "string"],
  ],
  "[int]": [
    ["intlistsort", "[int]"],
    ["intlistsub", "[int]", "int", "int"],
  ],
  "[float]": [
    ["addfloatlists", "[float]", "[float]"],
    ["convolve", "[float]", "[float]"],
  ],
};
/** What compiled code leaves to the interpreter, and what is a fault on either engine. */
export const ODDITIES = [
  "new.node r9",
  "delete p, .0 = 1",
  "alloc a, r9 | send.delay r9, r9, 3",
  "alloc sum, r9 | move 2, r9.0 | send r9, r9",
  "alloc twice, r9 | send r9, r9",
  "call wastetime, r9, 2",
  "calle outside, r9, 4",
  "move 5, constant[1]",
  "op 0.0, 0.0, r9, float.div | alloc a, r10 | move r9, r10.1 | send r10, r10",
  "op 7.5, 2, r9, int.mod",
  "op 7.5, 2.0, r9, float.mod",
  "op 1e300, 1, r9, int.add",
  "op 1, 0, r9, int.div",
  "op -2147483648, -1, r9, int.div",
  "move nil, r9 | head r9, r9",
  "alloc a, r9 | move 0.5, r9.0 | send r9, r9",
  "alloc a, r9 | move @7, r10 | send r9, r10",
  "alloc a, r9 | remove r9",
  "alloc a, r9 | move r0, r9.0",
  "alloc a, r9 | move r9.2, r10",
  "move r0, r9 | int.add r9, r9, r9",
  "pop",
  "alloc a, r9 | move 1, r9.0 | move 2.5, r9.0 | op 1, 1.5, r9.0, float.add | send r9, r9",
  "alloc a, r9 | move r9.0, r9.0 | op r9.1, 1.0, r9.1, float.add | send r9, r9",
  "alloc a, r9 | move r9, r10 | move 1, r9.0 | move 0.5, r10.0 | send r9, r9",
  "alloc a, r9 | move 1, r9.0 | send r9, r9 | move 2, r9.0 | send r9, r9",
  "move 0.5, r0.0 | send r0, r0",
  "move 1, r0",
  "push | push.regs | pop | push | pop.regs",
  "push.regs | move 1, r9 | move r9, stack[0] | pop.regs",
  "return",
  "return.linear",
  "next",
];
const FUNCTIONS = `
  .function triangle
        op r0, 1, r1, int.lt
        if r1, more
        move r0, stack[32]
        move stack[33], pc
  more: push | push | push.regs
        op r0, 1, r0, int.sub
        move pc, stack[33]
        callf triangle
        pop.regs
        move stack[0], r1
        pop | pop
        int.add r0, r1, r1
        move r1, stack[32]
        move stack[33], pc`;

class Writer {
  lines = [];
  labels = 0;
  /** The facts in registers, outermost first. */
  facts = [];

  constructor(choices) {
    let at = 0;
    this.below = (count) =>
      (choices[at++ % choices.length] + Math.floor(at / choices.length)) % count;
  }

  pick = (items) => items[this.below(items.length)];
  oneIn = (count) => this.below(count) === count - 1;
  add = (...lines) => this.lines.push(...lines);
  label = () => `L${this.labels++}`;

  fields(type) {
    return this.facts.flatMap((name, register) =>
      PREDICATES[name].flatMap((each, field) => (each === type ? [`r${register}.${field}`] : [])),
    );
  }

  /** Puts a value in a register, and may use those above it. */
  value(type, register, depth = 2) {
    const [to, other] = [`r${register}`, `r${register + 1}`];
    const fields = this.fields(type);
    const choice = depth > 0 ? this.below(7) : 0;
    const inner = (innerType, offset = 0) => this.value(innerType, register + offset, depth - 1);
    if (type.startsWith("(") && (fields.length === 0 || choice > 2)) {
      for (const member of ["int", "[int]"]) this.add("push", `move ${inner(member)}, stack[0]`);
      this.add(`make.struct ${type}, ${to}`);
    } else if (choice > 4 && OPERATIONS[type]) {
      const [names, operand] = OPERATIONS[type];
      this.add(`${this.pick(names)} ${inner(operand)}, ${inner(operand, 1)}, ${to}`);
    } else if (choice > 4 && type.startsWith("[")) {
      this.add(`cons ${type}, ${inner(type.slice(1, -1))}, ${inner(type, 1)}, ${to}`);
    } else if (choice === 4 && CALLS[type]) {
      const [name, ...parameters] = this.pick(CALLS[type]);
      this.add(`call ${name}, ${to}, ${parameters.map(inner).join(", ")}`);
    } else if (choice === 3 && type === "int") {
      this.specialInt(to, other, inner);
    } else if (choice === 3 && type === "bool") {
      this.add(this.oneIn(2) ? `not ${inner("int")}, ${to}` : `test.nil ${inner("[int]")}, ${to}`);
    } else if (choice === 3 && type === "float") {
      this.add(
        this.oneIn(2) ? `float ${inner("int")}, ${to}` : `op ${inner(type)}, 3.0, ${to}, float.div`,
      );
    } else if (choice === 3 && type === "[int]") {
      this.add(`cons [int], 1, ${inner(type)}, ${to}`, `tail ${to}, ${to}`);
    } else {
      const isField = fields.length > 0 && (!LITERALS[type] || !this.oneIn(3));
      this.add(`move ${this.pick(isField ? fields : LITERALS[type])}, ${to}`);
    }
    return to;
  }

  specialInt(to, other, inner) {
    this.pick([
      () => this.add(`op ${inner("int")}, 3, ${to}, ${this.pick(["int.div", "int.mod"])}`),
      () => this.add(`struct.val 0, ${inner("(int, [int])")}, ${to}`),
      () => this.add(`cons [int], ${inner("int")}, nil, ${other}`, `head ${other}, ${to}`),
      () => this.add(`call randint, ${to}, 4`),
      () => {
        this.add(
          `op ${inner("int")}, 5, ${to}, int.mod`,
          "push",
          "push",
          "push.regs",
          `move ${to}, r0`,
        );
        this.add(
          "move pc, stack[33]",
          "callf triangle",
          "pop.regs",
          `move stack[0], ${to}`,
          "pop",
          "pop",
        );
      },
    ])();
  }

  derive(name) {
    this.add(`alloc ${name}, r4`);
    PREDICATES[name].forEach((type, field) => {
      if (type.startsWith("(") || !this.oneIn(8))
        this.add(`move ${this.value(type, 5)}, r4.${field}`);
    });
    this.add(`send r4, ${this.oneIn(3) ? this.value("node", 5) : "r4"}`);
  }

  statement(names, depth) {
    const choice = this.below(16);
    const register = this.facts.length - 1;
    const types = PREDICATES[this.facts[register]];
    if (choice === 15) {
      if (this.oneIn(3)) this.add(this.pick(ODDITIES));
    } else if (choice === 14) {
      const text = `move ${this.value("string", 5)}, r4.0`;
      this.add(
        ...(this.oneIn(3) ? ["alloc write-string, r4", text] : ["alloc schedule-next, r4"]),
        "send r4, r4",
      );
    } else if (choice === 13) {
      this.add(`move ${this.value(types[0], 5)}, r${register}.0`);
    } else if (choice > 10 && depth > 0 && register < 3) {
      const end = this.label();
      const isReset = !this.oneIn(3);
      if (isReset) this.add(`reset.linear ${end}`);
      this.iter([this.pick(Object.keys(PREDICATES))], names, depth - 1);
      if (isReset) this.add("end.linear", `${end}:`);
    } else if (choice > 7 && depth > 0) {
      const end = this.label();
      this.add(`if ${this.value("bool", 5)}, ${end}`);
      this.statement(names, depth - 1);
      if (this.oneIn(3)) {
        this.add("else");
        this.statement(names, depth - 1);
      }
      this.add(`${end}:`);
    } else if (choice === 7 && names.includes(this.facts[register])) {
      this.add(`send r${register}, r${register}`);
    } else if (choice === 6) {
      this.add("alloc p, r4", "send r4, r4", "move 1, r4.0", "send r4, r4");
    } else {
      this.derive(this.pick(names));
    }
  }

  pattern(type) {
    const values = [...this.fields(type), ...(LITERALS[type] ?? ["any"])];
    const lists =
      type === "[int]" ? ["nonnil", "[any | nonnil]", `[${this.pick(LITERALS.int)} | any]`] : [];
    return this.pick([...values, ...lists]);
  }

  /** Joins some predicates, and derives those that have the names. */
  iter([name, ...rest], names, depth) {
    const [register, end] = [this.facts.length, this.label()];
    const options = PREDICATES[name].flatMap((type, field) =>
      this.oneIn(4) ? [`.${field} = ${this.pattern(type)}`] : [],
    );
    if (this.oneIn(60)) options.unshift(this.pick(["random", "sort 0"]));
    const consumes = LINEAR.includes(name) ? !this.oneIn(6) : this.oneIn(12);
    this.add(
      [`iter ${name}`, `r${register}`, end, ...(consumes ? ["consume"] : []), ...options].join(
        ", ",
      ),
    );
    this.facts.push(name);
    const removesFirst = consumes && (rest.length > 0 || this.oneIn(3));
    if (removesFirst) this.add(`remove r${register}`);
    if (rest.length > 0) this.iter(rest, names, depth);
    else for (let left = this.below(3); left >= 0; left--) this.statement(names, depth);
    if (consumes && (!removesFirst || this.oneIn(4))) this.add(`remove r${register}`);
    this.facts.pop();
    this.add(
      rest.length > 0
        ? "next"
        : this.oneIn(8)
          ? this.pick(["next", "return.linear"])
          : "return.derived",
      `${end}:`,
    );
  }

  /** Rules mostly derive later predicates, so that the token gets its turn. */
  rule() {
    const first = this.below(LINEAR.length);
    const body = [LINEAR[first], ...(this.oneIn(3) ? [this.pick(Object.keys(PREDICATES))] : [])];
    this.add(`.rule (${body.join(", ")})`);
    this.iter(body, Object.keys(PREDICATES).slice(this.oneIn(8) ? first : first + 1), 2);
    this.add(this.oneIn(5) ? "rule.done" : "return");
  }

  /** Axioms for single nodes, as Meld's compiler writes them. */
  nodeTests() {
    for (let left = this.below(5); left > 0; left--) {
      const [end, id] = [this.label(), this.oneIn(6) ? "r3" : "r2"];
      this.add(
        `move host, r1 | move @${this.below(4)}, ${id} | node.eq r1, ${id}, ${id} | if ${id}, ${end}`,
      );
      this.derive(this.pick(LINEAR));
      this.add(`${end}:`);
    }
  }

  program() {
    this.add(
      ".nodes 3",
      ".standard",
      ".external 0, outside(int): int",
      ".constant [float]",
      ".constant int",
    );
    for (const [name, types] of Object.entries(PREDICATES))
      this.add(`.predicate ${name}(${types.join(", ")}) ${LINEAR.includes(name) ? "linear" : ""}`);
    this.add(
      ".predicate token(int) linear",
      ".predicate sum(int) int-sum 0",
      ".predicate twice() linear reused",
    );
    this.add(
      ".constants",
      "cons [float], 1.5, nil, r0",
      "cons [float], -2.0, r0, constant[0]",
      FUNCTIONS,
    );
    this.add(".on p");
    this.facts = ["p"];
    this.statement(["e", "q"], 1);
    this.facts = [];
    this.add(`.rule (_init) | iter _init, r0, end, consume | remove r0 | move host, r1 | not r1, r1
      if r1, skip | alloc token, r1 | send r1, r1 | skip: axioms | fact p(2) | fact q(1, [2, 3])`);
    this.facts = [];
    for (let left = this.below(3); left > 0; left--) this.derive(this.pick(LINEAR));
    this.nodeTests();
    this.add("return.derived | end: return");
    for (let left = this.below(5); left >= 0; left--) this.rule();
    for (const name of LINEAR)
      this.add(`.rule (${name}) | iter ${name}, r0, end, consume, .0 = any | call randint, r1, 4
        if r1, skip | remove r0 | skip: return.derived | end: return`);
    this.add(`.rule (token) | iter token, r0, end, consume | remove r0 | op r0.0, 1, r1, int.add
      op r1, ${this.pick([40, 1000])}, r2, int.lt | if r2, stop
      alloc token, r2 | move r1, r2.0 | op r1, 3, r3, int.mod | send r2, r3
      alloc a, r2 | move r1, r2.0 | send r2, r3
      stop: select done | case @0, zero | case @2, two
      zero: axioms | fact b([1, 2], @1) | fact b([], @2) | fact q(1, [2, 3]) | return.select done
      two: axioms | fact c([0.5, 2.0]) | done:`);
    this.derive(this.pick(LINEAR));
    this.add("return.derived | end: return");
    // A bar separates lines, except in a pattern.
    return this.lines.join("\n").replace(/ \| (?![a-z]+\])/g, "\n");
  }
}

export const programs = fc
  .array(fc.nat(719), { minLength: 200, maxLength: 400, size: "max" })
  .map((choices) => new Writer(choices).program());
