import { AccessFlags, encode } from "../src/index.js";
import { classOf, methodOf } from "./files.js";

const OBJECT = "java/lang/Object";

/** Classes by name. There is no class Absent, and Hen and Egg extend each other. */
export const FAMILY = new Map(
  Object.entries({
    Animal: OBJECT,
    Cat: "Animal",
    Dog: "Animal",
    Kitten: "Cat",
    Pet: OBJECT,
    Stray: "Absent",
    Orphan: "Absent",
    Hen: "Egg",
    Egg: "Hen",
  }).map(([name, superclass]) => {
    const kind = name === "Pet" ? AccessFlags.interface | AccessFlags.abstract : 0;
    return [name, encode(classOf({ name, superclass, accessFlags: AccessFlags.public | kind }))];
  }),
);

/** A class of Java 8 with one method, whose limits are left at 0. */
export function classWith(code, { name = "run", descriptor = "(I)V", ...parts } = {}) {
  const method = methodOf(code, { maxStack: 0, maxLocals: 0, ...parts });
  const accessFlags = name === "<init>" ? 0 : AccessFlags.static;
  const methods = [{ ...method, accessFlags, name, descriptor }];
  return classOf({ majorVersion: 52, superclass: "Animal", methods });
}

export const nops = (count) => Array.from({ length: count }, () => ({ op: "nop" }));
const ops = (text) => text.split(" ").map((op) => ({ op }));
const at = (pc, [first, ...rest]) => [{ pc, ...first }, ...rest];
const jump = (op, target) => ({ op, target });
const valueOf = (name) => [{ op: "aconst_null" }, { op: "checkcast", class: name }];
const construct = (owner) => ({
  op: "invokespecial",
  constant: { kind: "Methodref", owner, name: "<init>", descriptor: "()V" },
});
const catching = (start, end, handler) => ({ start, end, handler, catchType: null });

/** Runs one of two pieces of code, and then a third. */
const either = (first, second, last) => [
  { op: "iload_0" },
  jump("ifeq", 1),
  ...first,
  jump("goto", 2),
  ...at(1, second),
  ...at(2, last),
];

export const joining = (first, second) =>
  classWith(either(valueOf(first), valueOf(second), ops("areturn")), {
    descriptor: `(I)L${OBJECT};`,
  });

const storing = (name) => [...valueOf(name), { op: "astore_1" }];
const constructor = (code, parts = {}) => classWith(code, { name: "<init>", ...parts });

/** Classes whose frames can be computed. */
export const CASES = {
  arrays: joining("[[LCat;", "[[LDog;"),
  deadLocal: classWith(
    either(storing("Cat"), storing("Dog"), ops("aconst_null astore_1 aload_1 return")),
  ),
  localOfHandler: classWith(
    either(storing("Cat"), storing("Dog"), [...ops("nop return"), ...at(3, ops("aload_1 return"))]),
    { exceptionTable: [catching(2, 3, 3)] },
  ),
  uninitialized: classWith([
    { op: "nop" },
    { op: "new", class: OBJECT },
    { op: "dup" },
    ...either(ops("nop"), ops("nop"), [construct(OBJECT), { op: "return" }]),
  ]),
  loopBeforeSuper: constructor([
    ...at(1, ops("iload_1")),
    jump("ifeq", 1),
    { op: "aload_0" },
    construct("Animal"),
    { op: "return" },
  ]),
  loopBeforeConstructor: classWith([
    { op: "new", class: OBJECT },
    ...at(1, ops("iload_0")),
    jump("ifeq", 1),
    construct(OBJECT),
    { op: "return" },
  ]),
  constructorInRange: classWith(
    [
      { op: "new", class: OBJECT },
      ...ops("dup astore_1"),
      ...at(1, [construct(OBJECT)]),
      ...at(2, ops("return")),
      ...at(3, ops("athrow")),
    ],
    { exceptionTable: [catching(1, 2, 3)] },
  ),
  halfOverwritten: classWith([
    ...ops("lconst_0 lstore_1"),
    ...either(ops("iconst_0 istore_2"), ops("nop"), ops("return")),
  ]),
  deadCode: classWith(
    [
      ...at(0, [jump("goto", 3)]),
      ...at(1, ops("iadd")),
      ...at(2, [{ op: "sipush", value: 1 }, jump("goto", 0)]),
      ...at(3, ops("return")),
      ...at(4, ops("athrow")),
    ],
    {
      exceptionTable: [catching(1, 3, 4), catching(0, 4, 4)],
      attributes: [
        { kind: "LineNumberTable", lines: [{ pc: 2, line: 7 }] },
        {
          kind: "RuntimeVisibleTypeAnnotations",
          annotations: [1, 0].map((index) => ({
            type: "LNote;",
            elements: [],
            target: { kind: "exceptionParameter", index },
            path: [],
          })),
        },
      ],
    },
  ),
  deadEnd: classWith(ops("return nop")),
  emptyRange: classWith([...at(0, ops("return")), ...at(1, ops("athrow"))], {
    exceptionTable: [catching(0, 0, 1)],
  }),
  farBranches: classWith([
    ...at(0, ops("iload_0")),
    jump("iflt", 1),
    { op: "aconst_null" },
    jump("ifnull", 2),
    ...nops(32_760),
    ...at(1, nops(10)),
    { op: "return" },
    ...at(2, [jump("goto", 0)]),
  ]),
  subroutine: {
    ...classWith([
      jump("jsr", 1),
      ...ops("lconst_0 return"),
      ...at(1, ops("astore_1 lconst_0")),
      { op: "ret", local: 1 },
    ]),
    majorVersion: 49,
  },
};

/** Classes that no frames can make right, each with a part of the reason. */
export const REFUSED = {
  "an int that meets a reference": [
    classWith(either(ops("iconst_0"), valueOf("Cat"), ops("return"))),
    "Made.run:(I)V, at pc 2 (return): the stack is [Cat] from code[5], but [int] by another path",
  ],
  "a stack that grows in a loop": [
    classWith([...at(0, ops("iconst_0")), jump("goto", 0)]),
    "the stack is [int] from code[1], but [] by another path",
  ],
  "an operand of the wrong type": [
    classWith(ops("iconst_0 lconst_0 iadd return")),
    "Made.run:(I)V, at iadd: expected int on the stack, found long",
  ],
  "a class where another is wanted": [
    classWith([...valueOf("Dog"), { op: "areturn" }], { descriptor: "()LCat;" }),
    "expected Cat on the stack, found Dog",
  ],
  "a local that one path has not set": [
    classWith(either(ops("fconst_0 fstore_1"), ops("nop"), ops("fload_1 return"))),
    "expected float in local 1, found no value",
  ],
  "half of a long": [classWith(ops("lconst_0 pop return")), "one slot on the stack, found long"],
  "an empty stack": [classWith(ops("athrow")), "Throwable on the stack, found nothing"],
  "an object before its constructor": [
    classWith([{ op: "new", class: "Cat" }, { op: "areturn" }], { descriptor: "()LCat;" }),
    "expected Cat on the stack, found an uninitialized object",
  ],
  "a constructor that calls none": [constructor(ops("return")), "before it has called another"],
  "a handler around super()": [
    constructor(
      [
        ...at(0, ops("aload_0")),
        construct("Animal"),
        ...at(1, ops("return")),
        ...at(2, ops("athrow")),
      ],
      { exceptionTable: [catching(0, 1, 2)] },
    ),
    "a local must hold uninitialized this",
  ],
  "code with no end": [classWith(ops("nop")), "the code runs past its end"],
  "a branch to nowhere": [classWith([jump("goto", 5)]), "no instruction has pc 5"],
  "a bad descriptor": [classWith(ops("return"), { descriptor: "(Q)V" }), 'found "(Q)V"'],
  "a missing constant": [classWith(ops("getstatic return")), "a field is missing"],
};
