// Generates what a Pascal compiler might emit, with now and then something that none would.
//
// Every frame has the same variables, so that any static link leads to them: a depth at 5, integers
// at 6 and 7, a real at 8, a set at 9, a pointer at 10, a loop's counter at 11, and an array from 12.
import fc from "fast-check";
import { assemble } from "../src/index.js";

const ROUTINES = ["L10", "L11", "L12"];
const RELATIONS = ["equ", "neq", "grt", "geq", "les", "leq"];
const INTEGERS = [0, 1, -1, 2, 3, 7, 63, 64, 255, 256, -9, 65536, 2147483647, -2147483648];
const REALS = ["0.0", "0.5", "-0.5", "1.5", "-2.5", "0.49999999999999994", "2147483647.4", "1e308"];
const SETS = ["[]", "[0]", "[1, 3]", "[1..3]", "[31, 32, 63]"];
const INITIAL = `lda 0 6 ldc i 3 sti i  lda 0 7 lvi 0 5 sti i  lda 0 8 ldc r 1.25 sti r
  lda 0 9 ldc t [2] sti t  lda 0 10 lda 0 7 sti a
  ${[12, 13, 14, 15].map((offset) => `lda 0 ${offset} ldc i ${offset} sti i`).join(" ")}`;

/** Makes its choices from a list of numbers, so that a failure shrinks. */
class Writer {
  #next = 0;
  #labels = 100;

  constructor(choices, options) {
    this.choices = choices;
    this.options = options;
  }

  below(count) {
    const at = this.#next++;
    const round = Math.floor(at / this.choices.length);
    return Math.floor(this.choices[at % this.choices.length] / (round + 1)) % count;
  }

  /** One of some texts, or of functions that make them. */
  pick(...items) {
    const item = items[this.below(items.length)];
    return typeof item === "function" ? item() : item;
  }

  /** Whether to do something that is likely to fault. */
  dares() {
    return this.options.isWild && this.below(25) === 1;
  }

  label() {
    return `L${this.#labels++}`;
  }

  variable(offset) {
    return `${this.pick(0, 0, 1, 2)} ${offset}`;
  }

  /** An integer from 0 to `count` - 1. */
  small(count, depth) {
    return this.dares() ? this.integer(depth) : `${this.integer(depth)} ldc i ${count} mod abi`;
  }

  index(address, index, stride) {
    return `${this.options.addressOnTop ? `${index} ${address}` : `${address} ${index}`} ixa ${stride}`;
  }

  address(depth) {
    const { strict, stackSize } = this.options;
    if (this.dares()) {
      return this.pick(
        () => `lda ${this.pick(0, 0, 1, 3, 20)} ${this.below(30)}`,
        () => this.index("lda 0 0", this.small(34, depth), 1),
        () => this.index("lda 0 0", this.integer(depth), this.pick(1, 2, 65535)),
        () => `ldc a ${this.pick(-1, stackSize - 1, stackSize)}`,
      );
    }
    return this.pick(
      () => `lda ${this.variable(this.pick(6, 7))}`,
      () => `lva ${this.variable(10)}`,
      () => this.index(`lda ${this.variable(12)}`, this.small(2, depth), this.pick(1, 2, 3)),
      () => (strict ? "lda 0 6" : this.index(`ldc a ${stackSize - 4}`, this.small(4, depth), 1)),
    );
  }

  /** What an operand that was popped has left behind, or one that is still there. */
  leftover() {
    const offset = this.top + 1 + this.below(5);
    return this.pick(`lda 0 ${offset}`, this.index("lda 0 0", `ldc i ${offset}`, 1));
  }

  any(depth) {
    const sort = this.pick("integer", "real", "set", "boolean");
    return this.pick(() => this[sort](depth), "ldc s 'ab'", `lvs 0 ${this.below(30)}`);
  }

  integer(depth) {
    if (this.dares()) return this.any(depth - 1);
    const leaves = [
      () => `ldc i ${this.pick(...INTEGERS)}`,
      () => `lvi ${this.variable(5 + this.below(3))}`,
    ];
    if (depth <= 0) return this.pick(...leaves);
    const inner = () => this.integer(depth - 1);
    const divisor = () =>
      this.dares() ? inner() : `ldc i ${this.pick(-1, 3, -7)} ${this.pick("", "ord")}`;
    return this.pick(
      ...leaves,
      () => `${inner()} ${inner()} ${this.pick("adi", "sbi", "mpi")}`,
      () => `${inner()} ${divisor()} ${this.pick("dvi", "mod")}`,
      () =>
        `${inner()} ${this.pick("ngi", "abi", "sqi", "inc i", "dec a", "inc b", "dec c", "ord")}`,
      () => `${this.address(depth - 1)} ldi ${this.pick("i", "i", "r")}`,
      () =>
        `${this.dares() ? this.real(depth - 1) : `ldc r ${this.pick(...REALS.slice(0, -1))}`} ${this.pick("trc", "rnd")}`,
      () =>
        this.pick(
          () => `${this.small(256, depth - 1)} chr`,
          () => this.boolean(depth - 1),
        ),
      () => this.call(this.pick(...ROUTINES.slice(1))),
    );
  }

  real(depth) {
    if (this.dares()) return this.any(depth - 1);
    const leaves = [() => `ldc r ${this.pick(...REALS)}`, () => `lvr ${this.variable(8)}`];
    if (depth <= 0) return this.pick(...leaves);
    const inner = () => this.real(depth - 1);
    const positive = () => `${inner()} ${this.dares() ? "" : "abr ldc r 0.5 adr"}`;
    return this.pick(
      ...leaves,
      () => `${inner()} ${inner()} ${this.pick("adr", "sbr", "mpr")}`,
      () => `${inner()} ${positive()} dvr`,
      () => `${inner()} ${this.pick("ngr", "abr", "sqr", "csp exp")}`,
      () => `${positive()} csp ${this.pick("sqt", "ln")}`,
      () => `${this.integer(depth - 1)} ${this.pick("flt", () => `${inner()} flo sbr`)}`,
    );
  }

  set(depth) {
    if (this.dares()) return this.any(depth - 1);
    const leaves = [() => `ldc t ${this.pick(...SETS)}`, () => `lvs ${this.variable(9)}`];
    if (depth <= 0) return this.pick(...leaves);
    return this.pick(
      ...leaves,
      () => `${this.set(depth - 1)} ${this.set(depth - 1)} ${this.pick("uni", "int", "dif")}`,
      () => `${this.set(depth - 1)} cmp`,
      () => `${this.small(64, depth - 1)} sgs`,
    );
  }

  boolean(depth) {
    if (depth <= 0) return this.pick("ldc b 0", "ldc b 1", "lvb 0 6");
    const compare = (sort, type) => () =>
      `${this[sort](depth - 1)} ${this[sort](depth - 1)} ${this.pick(...RELATIONS)} ${this.pick(type, type, "x")}`;
    return this.pick(
      compare("integer", "i"),
      compare("integer", "a"),
      compare("real", "r"),
      compare("set", "t"),
      () =>
        `${this.boolean(depth - 1)} ${this.boolean(depth - 1)} ${this.pick("and", "ior", "xor")}`,
      () => `${this.pick(() => this.boolean(depth - 1), `ldc s 'ab' ldc s 'b' les s`)} not`,
      () => `${this.integer(depth - 1)} ${this.set(depth - 1)} inn`,
    );
  }

  call(routine) {
    return `mst ${this.pick(0, 1)} lvi 0 5 dec i cup 1 ${routine}`;
  }

  statement(depth, isInLoop) {
    const { strict, isWild } = this.options;
    const simple = [
      () => `${this.address(2)} ${this.integer(3)} sti i`,
      () => `lda 0 ${this.pick(0, 6, 7)} ${this.integer(2)} sti i`,
      () => `lda ${this.variable(8)} ${this.real(3)} sti r`,
      () => `lda ${this.variable(9)} ${this.set(2)} sti t`,
      () => `lda 0 10 ${this.address(1)} sti a`,
      () =>
        strict && !isWild
          ? ""
          : this.pick(
              () => `lda 0 16 ${this.leftover()} ldi x sti x`,
              () => `${this.leftover()} ${this.any(1)} sti x`,
            ),
      () =>
        this.pick(
          () => this.call(ROUTINES[0]),
          () => `${this.integer(1)} csp wri`,
          () => this.pick("lda 0 7 csp rdc", `ent ep ${this.below(40)}`, `ent sp ${this.top}`),
        ),
    ];
    if (depth === 0) return this.pick(...simple);
    const [first, second, end] = [this.label(), this.label(), this.label()];
    const body = (inLoop = isInLoop) => this.statements(depth - 1, inLoop);
    const choice = () =>
      `${this.boolean(2)} ${this.pick("fjp", "tjp")} ${first} ${body()} ujp ${end} ${first} ${body()} ${end}`;
    const loop = () => `lda 0 11 ldc i ${1 + this.below(4)} sti i ${first} ${body(true)}
      lda 0 11 lvi 0 11 dec i sti i  lvi 0 11 ldc i 0 grt i tjp ${first}`;
    const cases = () => {
      const table = this.label();
      const bias = this.options.absoluteXjp ? `ldc a ${table.slice(1)}000 adi` : "";
      return `${this.small(3, 1)} ${bias} xjp ${table} ${first} ${body()} ujp ${end} ${second} ${body()}
        ujp ${end} ${table} ujp ${first} ujp ${second} ujp ${end} ${end}`;
    };
    return this.pick(...simple, choice, choice, isInLoop ? choice : loop, cases);
  }

  statements(depth, isInLoop = false) {
    const count = 1 + this.below(3);
    return Array.from({ length: count }, () => this.statement(depth, isInLoop)).join("\n");
  }

  /** A frame is short enough to be cleared in line, or not. */
  prologue() {
    this.top = this.pick(16, 16, 24);
    const isUnset = (!this.options.strict || this.dares()) && this.below(4) === 1;
    return `ent sp ${this.top} ent ep 40 ${isUnset ? "lda 0 10 lda 0 7 sti a" : INITIAL}`;
  }

  routine(name) {
    const end = this.label();
    const type = (name === ROUTINES[0]) === this.dares() ? "i" : "p";
    return `${name} ${this.prologue()} ${this.dares() ? "" : "lda 0 0 lvi 0 5 sti i"}
      lvi 0 5 ldc i 0 leq i tjp ${end} ${this.statements(1)} ${end} rtn ${type}`;
  }

  /** The main loop is two levels in, so that there are always two static links to follow. */
  program() {
    return `${ROUTINES.map((name) => this.routine(name)).join("\n")}
      L3 ${this.prologue()} L4 ${this.statements(2)} ${this.statements(2)} ujp L4
      L2 ${this.prologue()} mst 0 ldc i 2 cup 1 L3 rtn p
      L1 ${this.prologue()} mst 0 ldc i 2 cup 1 L2 rtn p
      mst 0 ldc i 2 cup 1 L1 stp`;
  }
}

function build([choices, { isWild, edition, booleans, ...options }]) {
  const source = new Writer(choices, { isWild, ...options }).program();
  const settings = { edition, booleans, start: 0 };
  // An absolute `xjp` needs its table's index as a constant, which the first pass finds.
  const { labels } = assemble(source, settings).sourceMap;
  const linked = source.replaceAll(
    /ldc a (\d+)000 adi/g,
    (_, label) => `ldc a ${labels.get(`L${label}`)} adi`,
  );
  const { model } = assemble(linked, settings);
  return { model: { ...model, start: model.instructions.length - 4 }, options, source: linked };
}

/** A `model` that runs until it faults, the `options` that it is written for, and its `source`. */
export const programs = fc
  .tuple(
    fc.array(fc.noBias(fc.nat()), { minLength: 150, maxLength: 150 }),
    fc.record({
      isWild: fc.boolean(),
      edition: fc.constantFrom("classic", "later"),
      booleans: fc.constantFrom("pooled", "inline"),
      strict: fc.constantFrom(false, false, true),
      addressOnTop: fc.boolean(),
      absoluteXjp: fc.boolean(),
      stackSize: fc.oneof(fc.constant(400), fc.constant(400), fc.integer({ min: 90, max: 170 })),
    }),
  )
  .map(build);

const PIECES = [
  ...INTEGERS.map((value) => `ldc i ${value}`),
  ...REALS.map((value) => `ldc r ${value}`),
  ...SETS.map((value) => `ldc t ${value}`),
  ...RELATIONS.map((relation) => `${relation} x`),
  ..."adi sbi mpi dvi mod ngi abi adr dvr ngr and not inn uni sgs flt flo trc rnd chr".split(" "),
  ...["ldi i", "sti i", "ixa 1", "mst 1", "cup 0 L1", "cup 1 L2", "rtn p", "rtn i", "csp wln"],
  ...["fjp L1", "tjp L2", "ujp L2", "ent sp 3", "ent sp 7", "ent sp 22"],
];
const piece = fc.oneof(
  fc.constantFrom(...PIECES),
  fc
    .tuple(fc.constantFrom("lda 0", "lvi 0", "lda 1", "lvr 1", "ldc a"), fc.nat(18))
    .map((parts) => parts.join(" ")),
  fc.constantFrom("ldi i", "sti i"),
);
const row = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join("\n"));

/** Instructions in no sensible order, in a called procedure that has some operands to lose. */
export const jumbles = fc
  .tuple(row, row, fc.record({ strict: fc.boolean(), stackSize: fc.integer({ min: 16, max: 40 }) }))
  .map(([first, second, options]) => {
    const source = `L1 lda 0 5 ldc a 6 lda 0 7 ldc i 1 ${first} L2 ${second} rtn p
      L3 mst 0 cup 0 L1 rtn p  mst 0 cup 0 L3 stp`;
    return { model: assemble(source).model, options, source };
  });
