import { termOf, termsOf, type Term } from "@vm/asm";
import { ARRAY_TYPES } from "../code/opcodes.js";
import { KINDS, REFERENCE_KINDS } from "../pool/tags.js";
import { ELEMENT_KINDS, STEPS, TARGET_KINDS } from "../text/annotations.js";
import { BY_KIND } from "../text/directives.js";
import { FLAGS } from "../text/flags.js";
import { BLOCKS } from "../text/statements.js";

const keywords = (table: Parameters<typeof termsOf>[1]): Term[] => termsOf("keyword", table);

function each(names: Iterable<string>, describe: (name: string) => string): Term[] {
  return Array.from(names, (name) => termOf("keyword", name, describe(name)));
}

/** `methodTypeParameter` as "method type parameter". */
const inWords = (name: string): string =>
  name.replace(/[A-Z]/g, (first) => ` ${first.toLowerCase()}`);

/** The keywords that may stand for each word of a usage. A keyword in a usage stands for itself. */
export function keywordsByOperand(): Record<string, Term[]> {
  const flags = Object.entries(FLAGS).map(([owner, table]): [string, Term[]] => [
    `${owner}Flag`,
    each(table.keys(), (name) => `Sets the flag 0x${(table.get(name) ?? 0).toString(16)}.`),
  ]);
  const memberKinds = keywords({
    Field: "Says that a field follows, which a field's instruction takes for granted.",
    Method: "Says that a method of a class follows.",
    InterfaceMethod: "Says that a method of an interface follows.",
  });
  const referenceKinds = each(
    REFERENCE_KINDS,
    (name) => `Makes a method handle of the kind ${name}.`,
  );
  const frameType = [
    ...each(
      ["int", "float", "long", "double"],
      (name) => `Stands for a value of the type ${name}.`,
    ),
    ...keywords({
      top: "Stands for a local that holds nothing usable.",
      null: "Stands for the null reference.",
      object: ["Type", "Stands for a reference to a class or an array."],
      uninitialized: [
        "label",
        "Stands for the object that the new at a label made, before its constructor.",
      ],
      uninitializedThis: "Stands for this, in a constructor that has yet to call another.",
    }),
  ];
  const limit = keywords({
    stack: ["number", "Gives the most slots that the stack takes."],
    locals: ["number", "Gives the slots of the local variables, parameters included."],
  });
  const tables = [...BY_KIND].flatMap(([kind, [first]]) => (first.list ? kind : []));

  return {
    ...Object.fromEntries(flags),
    ...Object.fromEntries(keywords(LINKS).map((term) => [term.name, [term]])),
    Owner: memberKinds,
    handle: [...referenceKinds, ...memberKinds],
    frameType,
    limit,
    constant: [
      ...keywords({
        Class: ["Type", "Makes a constant of a class or an array type."],
        MethodType: ["descriptor", "Makes a constant of a method's type."],
        MethodHandle: ["kind Owner name descriptor", "Makes a handle of a field or a method."],
        Dynamic: ["name type bootstrap", "Makes a constant that a bootstrap method computes."],
      }),
      ...referenceKinds,
      ...memberKinds,
    ],
    frame: [
      ...keywords({
        same: "Keeps the locals of the frame before, with an empty stack.",
        sameLocals: ["type", "Keeps the locals of the frame before, with one value on the stack."],
        chop: ["number", "Drops up to three locals of the frame before, with an empty stack."],
        append: ["{ type … }", "Adds up to three locals to the frame before, with an empty stack."],
        full: ["{ type … } { type … }", "Lists all the locals, and then the stack."],
        extended: "Stores the frame in its long form.",
      }),
      ...frameType,
    ],
    setting: [
      ...limit,
      ...keywords({
        checksum: [
          "number",
          "Ties the limits and frames to the code, so that an edit has them computed anew.",
        ],
        unchecked:
          "Writes the code, its limits and its frames as they are, even if the JVM would refuse them.",
        long: "Gives code before version 45.3 the wider header of later versions.",
      }),
    ],
    value: [
      ...each(ELEMENT_KINDS, (name) => `Starts an element's value of the kind ${name}.`),
      ...each(["true", "false"], (name) => `Is the boolean ${name}.`),
    ],
    visibility: keywords({
      visible: "Lets reflection see the annotation.",
      invisible: "Hides the annotation from reflection.",
    }),
    entry: [
      ...each(KINDS, (name) => `Starts an entry with the tag CONSTANT_${name}.`),
      ...referenceKinds,
      ...keywords({
        spelling: ["hex", "Gives the bytes of a text that is not spelt in the usual way."],
      }),
    ],
    target: each(TARGET_KINDS, (name) => `Annotates a type in this place: ${inWords(name)}.`),
    step: each(STEPS, (name) => `Steps into a part of the annotated type: ${inWords(name)}.`),
    primitive: each(ARRAY_TYPES, (name) => `Makes an array of ${name}s.`),
    table: each(tables, (name) => `Names the attribute ${name}.`),
    block: each(BLOCKS, (name) => `Closes the ${name}.`),
  };
}

/** The words that join the operands of a line. */
const LINKS = {
  from: "Comes before the label of a range's first instruction.",
  to: "Comes before the label after a range, or before the modules that get a package.",
  using: "Comes before the label of a handler.",
  at: "Comes before the label of the instruction that is meant.",
  is: "Comes before a variable's name.",
  with: "Comes before the classes that provide a service.",
  all: "Catches every exception.",
  none: "Stands for no name at all.",
  version: "Comes before a module's version.",
  path: "Comes before the steps to the annotated part of a type.",
  count: "Comes before a count of slots that differs from the descriptor's.",
  padding: "Comes before the bytes that align a switch, where they are not zeros.",
  unsorted: "Keeps the keys in the order of the source, although the JVM wants them sorted.",
  damaged: "Comes before the length and the checksum of the pool that the bytes belong with.",
  uses: "Lists which uses of a repeated constant, counted from 0, name this entry.",
};
