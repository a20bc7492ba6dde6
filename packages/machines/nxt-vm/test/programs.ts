import { COMPARISONS } from "@vm/nxt-rxe";
import fc from "fast-check";

// Generates assembly for programs that keep running: their types fit, and most indexes are in range.

const INTEGERS = ["ubyte", "sbyte", "uword", "sword", "ulong", "slong"];
const TYPES = [...INTEGERS, "float"];
const TASKS = ["second", "third"];
const SUBROUTINES = ["outer", "middle", "inner"];
const EDGES = [0, 1, -1, 2, 30, 31, 32, 127, 128, 255, 32768, 65535, 2 ** 31 - 1, -(2 ** 31)];
const FLOATS = [0, -0.5, 0.5, 1.5, -2.5, 0.49999997, 2 ** 31, -(2 ** 31), 2 ** 32, 3e38, 1e-40];

const DATA = `.data
  ${TYPES.map((type) => `${type} ${type}0  ${type} ${type}1`).join("\n")}
  ${TYPES.map((type) => `${type}[] ${type}s = {1, 2, 3, 4, 5, 6, 7, 100}`).join("\n")}
  ubyte[] text = "12.5 up"  ubyte[] word = "12"  ubyte[] blank  sbyte[] signedText
  {sword count, sword[] list} box = {1, {1, 2, 3, 4, 5, 6, 7, 8}}
  {sword count, sword[] list} spare = {2, {8, 7, 6, 5, 4, 3, 2, 1}}
  sword[][] grid = {{1, 1, 2, 3, 5, 8, 13, 21}, {0, 1, 4, 9, 16, 25, 36, 49}}
  {sbyte x, float y} point  {sbyte x, float y} corner  {sbyte, float}[] points = {{1, 2}, {3, 4}}
  ubyte place  mutex lock  mutex other  ${SUBROUTINES.map((name) => `mutex ${name}Lock`).join(" ")}
  ubyte chosen = 5
  ${[...TASKS, ...SUBROUTINES, "main"].map((name) => `ubyte ${name}Left`).join(" ")}
  ubyte outerCaller  slong middleCaller = -1000  sword innerCaller = 300`;

const pick = (...choices) => fc.constantFrom(...choices.flat());
const often = (weight, arbitrary) => ({ weight, arbitrary });

/** A template whose holes are arbitraries or plain text. */
function line(strings, ...holes) {
  const all = holes.map((hole) => (hole instanceof fc.Arbitrary ? hole : fc.constant(hole)));
  return fc.tuple(...all).map((values) => String.raw({ raw: strings }, ...values));
}

const integer = pick(INTEGERS.flatMap((type) => [`${type}0`, `${type}1`]));
const float = pick("float0", "float1");
const scalar = fc.oneof(often(2, integer), often(1, float));
const wholeConstant = fc.oneof(pick(EDGES), fc.integer(), fc.integer({ min: -9, max: 9 }));
const floatConstant = fc
  .oneof(
    pick(FLOATS),
    fc.integer({ min: -999, max: 999 }).map((number) => number / 7),
  )
  .map((number) => number.toExponential(8));
const source = fc.oneof(often(6, scalar), often(2, wholeConstant), often(1, floatConstant));
const array = pick(
  TYPES.map((type) => `${type}s`),
  "box.list",
  "spare.list",
);
const string = pick("text", "word", "blank");
const comparison = pick(COMPARISONS);

const BINARY = ["add", "sub", "mul", "div", "mod", "and", "or", "xor"];
const UNARY = ["mov", "mov", "neg", "not", "abs", "sqrt"];
const ENHANCED_BINARY = ["lsl", "lsr", "asl", "asr", "rotl", "pow"];
const ENHANCED_UNARY = ["cmnt", "sign", "floor", "ceil", "trunc", "sin"];

function arithmetic(isEnhanced) {
  const binary = pick(BINARY, isEnhanced ? ENHANCED_BINARY : []);
  const unary = pick(UNARY, isEnhanced ? ENHANCED_UNARY : []);
  return fc.oneof(
    often(4, line`${binary} ${scalar}, ${source}, ${source}`),
    often(2, line`${binary} ${integer}, ${integer}, ${wholeConstant}`),
    often(2, line`${unary} ${scalar}, ${source}`),
    line`mov ${integer}, ${wholeConstant}`,
    line`mov ${float}, ${floatConstant}`,
    line`set ${scalar}, ${fc.oneof(pick(0x8000, 0xffff), fc.nat(0xffff))}`,
    line`cmp.${comparison} ${scalar}, ${source}, ${source}`,
    line`tst.${comparison} ${scalar}, ${source}`,
  );
}

const element = array.chain((name) => {
  const position = fc.oneof(often(9, pick("place")), pick("none", "2.5"));
  return fc.oneof(
    line`and place, ${integer}, 7  index ${scalar}, ${name}, ${position}`,
    line`and place, ${integer}, 15  replace ${name}, ${name}, ${position}, ${source}`,
  );
});

const aggregate = fc.oneof(
  line`arrsize ${scalar}, ${fc.oneof(array, string)}`,
  line`arrinit ${array}, ${source}, ${pick(8, 9, 40)}`,
  line`mov ${array}, ${array}`,
  line`add ${array}, ${array}, ${fc.oneof(array, scalar)}`,
  line`replace ${array}, ${array}, 2, ${fc.oneof(array, scalar)}`,
  line`cmp.${comparison} ${integer}, ${array}, ${array}`,
  pick("mov box, spare", "mov spare, box", "arrbuild grid, swords, box.list"),
  line`index ${array}, grid, ${pick(0, 1)}`,
  line`mov point.${pick("x", "y")}, ${scalar}  replace points, points, ${fc.nat(2)}, point`,
  line`index corner, points, ${fc.nat(1)}  mov point, corner`,
  line`numtostring word, ${scalar}`,
  line`strcat text, ${string}, word  strsubset text, text, ${pick(0, 1)}, 9`,
  line`strcat ${pick("signedText", "word")}, ${pick("ubytes", "blank", "text")}`,
  line`stringtonum ${scalar}, uword0, ${string}, none, none`,
  line`${pick("strtobytearr", "bytearrtostr", "flatten")} signedText, ${pick("text", "ubytes")}`,
  line`replace text, text, 1, ${integer}`,
);

/** What may end the program, or leave it stuck. */
const risk = fc.oneof(
  line`index ${scalar}, ${array}, ${scalar}`,
  line`arrbuild slongs, slongs, slongs`,
  line`mov ${pick(SUBROUTINES)}Caller, ${fc.nat(8)}`,
  line`${pick("acquire", "release")} lock`,
  pick("add slong0, text, 1", "stop ubyte0", "finclump -1, -1"),
);

function scheduling(isEnhanced) {
  const clump = pick(TASKS, SUBROUTINES);
  const standard = [
    line`wait ${pick("none", "ulong0")}, ${fc.nat(3)}`,
    line`gettick ${integer}`,
    line`setout 0, Speed, ${integer}, Mode, 1, RunState, 0x20, Flags, 3`,
    line`getout ${integer}, 0, TachCount`,
  ];
  const enhanced = [
    line`priority ${fc.oneof(clump, pick("main"))}, ${pick(1, 7, 200)}`,
    line`${pick("startclump", "stopclump")} ${clump}`,
  ];
  return fc.oneof(...standard, ...(isEnhanced ? enhanced : []));
}

/** The statements of a clump. Each `@` stands for a label that is the statement's own. */
function body(name, callees, isEnhanced) {
  const calls = callees.map((callee) => `subcall ${callee}, ${callee}Caller`);
  if (isEnhanced && callees.includes("inner")) calls.push("subcallvar chosen, innerCaller");
  const simple = fc.oneof(
    often(24, arithmetic(isEnhanced)),
    often(12, element),
    often(6, aggregate),
    often(calls.length > 0 ? 5 : 0, pick(calls, calls.length > 0 ? [] : "")),
  );
  const some = fc.array(simple, { minLength: 1, maxLength: 5 }).map((lines) => lines.join("\n"));
  const mutex = SUBROUTINES.includes(name) ? pick(`${name}Lock`) : pick("lock", "other");
  const statement = fc.oneof(
    often(30, some),
    often(6, line`brcmp.${comparison} @, ${source}, ${source}\n${some}\n@:`),
    often(6, line`brtst.${comparison} @, ${scalar}\n${some}\n@:`),
    often(2, line`brcmp.${comparison} @, ${array}, ${array}\n${some}\n@:`),
    often(2, line`jmp @\n${some}\n@:`),
    often(
      8,
      line`set ${name}Left, 9\n@: ${some}\nsub ${name}Left, ${name}Left, 1 brtst.gt @, ${name}Left`,
    ),
    often(
      6,
      mutex.chain((id) => line`acquire ${id}\n${some}\nrelease ${id}`),
    ),
    often(4, scheduling(isEnhanced)),
    often(1, risk),
  );
  return fc
    .array(statement, { minLength: 2, maxLength: 7 })
    .map((all) => all.map((text, at) => text.replaceAll("@", `${name}${at}`)).join("\n"));
}

function programFor(firmware) {
  const isEnhanced = firmware === "enhanced";
  const forever = (name, header, pause) =>
    line`.clump ${name} ${header}\n${name}Top:\n${body(name, SUBROUTINES, isEnhanced)}\n${pause} jmp ${name}Top`;
  // A task that comes after another never starts by itself.
  const tasks = TASKS.map((name) =>
    forever(name, pick("", "after 1"), line`wait none, ${pick(1, 5, 20)}`),
  );
  const subroutines = SUBROUTINES.map(
    (name, at) =>
      line`.clump ${name} after 1\n${body(name, SUBROUTINES.slice(at + 1), isEnhanced)}\nsubret ${name}Caller`,
  );
  return fc.record({
    source: fc
      .tuple(forever("main", "", ""), ...tasks, ...subroutines)
      .map((clumps) => [DATA, ...clumps].join("\n")),
    options: fc.record({
      firmware: fc.constant(firmware),
      instructionsPerMillisecond: pick(7, 100, 100, 333, 5000),
    }),
  });
}

export const program = fc.oneof(programFor("standard"), programFor("enhanced"));
