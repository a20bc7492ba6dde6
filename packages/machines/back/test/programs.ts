import fc from "fast-check";

// Programs of several threads that mostly keep running. Each thread starts with cells to work on
// and a block of memory, and most phrases leave the stack as deep as they found it.

const EDGES = [
  0n,
  1n,
  -1n,
  2n ** 31n,
  2n ** 32n,
  2n ** 53n - 1n,
  2n ** 53n,
  -(2n ** 53n),
  -(2n ** 63n),
];
const push = (operand) => ({ op: "push", operand: BigInt(operand) });
export const words = (text) =>
  text.split(" ").map((word) => {
    if (/^-?\d/.test(word)) return push(word);
    return /^[~@]\d/.test(word) ? { op: word[0], operand: BigInt(word.slice(1)) } : { op: word };
  });

const number = fc.oneof(
  { arbitrary: fc.bigInt(-5n, 20n), weight: 4 },
  fc.constantFrom(...EDGES),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
);
const variable = fc.nat(3);
const operator = fc.constantFrom("+", "-", "*", "/", "%");
const offset = fc.oneof({ arbitrary: fc.nat(24), weight: 20 }, fc.integer({ min: -2, max: 40 }));

const calculation = fc.oneof(
  fc.tuple(number, operator).map(([value, op]) => `${value || 3} ${op}`),
  fc.tuple(variable, operator).map(([name, op]) => `@${name} 2 * 1 + ${op}`),
  fc.constantFrom("swap", "rot", "over +", "dup *", "over over - rot drop", "nop", "swap drop dup"),
  variable.map((name) => `dup ~${name}`),
  offset.map((at) => `dup @9 ${at} + write`),
  offset.map((at) => `@9 ${at} + read +`),
);
const risk = fc.constantFrom(
  "dup",
  "drop",
  "over /",
  "@7 +",
  "dup ~7",
  "dup .",
  "write",
  "recv +",
  "8 alloc free",
  "dup 1 send",
  "dup 3 % recv#",
  "0 9 send",
  "3 0 do",
  "loop",
  "dup if",
  "then",
);
const phrase = fc.oneof({ arbitrary: calculation, weight: 40 }, risk);
const phrases = (maxLength) =>
  fc.array(phrase, { minLength: 1, maxLength, size: "max" }).map((all) => all.join(" "));
const statement = fc.oneof(
  phrases(8),
  fc.tuple(fc.nat(3), phrases(3)).map(([size, body]) => `dup ${size + 2} % if ${body} then`),
);
const body = fc.array(statement, { minLength: 1, maxLength: 4 }).map((all) => all.join(" "));

const thread = fc.record({ cells: fc.array(number, { minLength: 3, maxLength: 5 }), body });

/** The threads form a ring. If they talk, each round sends to the next thread and then receives. */
export const program = fc
  .tuple(
    fc.array(thread, { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 1, max: 400 }),
    fc.constantFrom("silent", "silent", "ring", "pipeline"),
  )
  .map(([threads, rounds, talk]) => ({
    threads: threads.map(({ cells, body }, id) => {
      const isLast = id === threads.length - 1;
      const send = `${isLast ? 0 : id + 1} over send`;
      const messages = {
        silent: "nop",
        ring: `${send} recv +`,
        pipeline: `${id > 0 ? "recv +" : "nop"} ${isLast ? "nop" : send}`,
      }[talk];
      const start = `32 alloc ~9 1 ~0 2 ~1 3 ~2 4 ~3 ${cells.join(" ")}`;
      return { name: `t${id}`, code: words(`${start} ${rounds} 0 do ${body} ${messages} loop .`) };
    }),
  }));
