import {
  choice,
  list,
  pc,
  ranged,
  struct,
  u16,
  u8,
  union,
  type Codec,
  type Fields,
} from "../codec.js";
import { MAX_DEPTH } from "../limits.js";
import type { Annotation, ElementValue, NumberConstant } from "../model/index.js";
import type { TypeAnnotation, TypeTarget } from "../model/index.js";
import { Tag, tagSet } from "../pool/tags.js";
import { constant, text } from "../references.js";

/** An element's value, one level deeper than what holds it. */
export const elementValue: Codec<ElementValue> = {
  size: 3,
  read(input, name) {
    if (++input.depth > input.maxDepth) {
      input.reader.fail("limit", `annotations nest more than ${input.maxDepth} deep`);
    }
    const value = elementCases.read(input, name);
    input.depth--;
    return value;
  },
  write(output, value, name) {
    if (++output.depth > MAX_DEPTH) {
      output.writer.fail(`annotations nest more than ${MAX_DEPTH} deep`);
    }
    elementCases.write(output, value, name);
    output.depth--;
  },
};

const annotationFields: Fields<Annotation> = {
  type: text,
  elements: list(struct<Annotation["elements"][number]>({ name: text, value: elementValue })),
};
const annotation = struct<Annotation>(annotationFields);

/** A number, which the model holds under its Java type rather than under its tag. */
function number(kind: ElementValue["kind"], stored: NumberConstant["kind"]): Codec<ElementValue> {
  const codec = constant<NumberConstant>(tagSet(Tag[stored]));
  return {
    size: codec.size,
    read: (input) => ({ ...codec.read(input, "value"), kind }) as ElementValue,
    write: (output, value) => codec.write(output, { ...value, kind: stored } as NumberConstant),
  };
}

const letter = (character: string): number => character.charCodeAt(0);

const elementCases = union<ElementValue>({
  boolean: [letter("Z"), number("boolean", "Integer")],
  byte: [letter("B"), number("byte", "Integer")],
  char: [letter("C"), number("char", "Integer")],
  short: [letter("S"), number("short", "Integer")],
  int: [letter("I"), number("int", "Integer")],
  long: [letter("J"), number("long", "Long")],
  float: [letter("F"), number("float", "Float")],
  double: [letter("D"), number("double", "Double")],
  string: [letter("s"), { value: text }],
  enum: [letter("e"), { type: text, name: text }],
  class: [letter("c"), { descriptor: text }],
  annotation: [letter("@"), { annotation }],
  array: [letter("["), { values: list(elementValue) }],
});

const ranges = list(ranged<{ local: number }>({ local: u16 }));

const target = union<TypeTarget>({
  classTypeParameter: [0x00, { index: u8 }],
  methodTypeParameter: [0x01, { index: u8 }],
  supertype: [0x10, { index: u16 }],
  classTypeParameterBound: [0x11, { index: u8, bound: u8 }],
  methodTypeParameterBound: [0x12, { index: u8, bound: u8 }],
  field: [0x13, {}],
  methodReturn: [0x14, {}],
  methodReceiver: [0x15, {}],
  methodParameter: [0x16, { index: u8 }],
  throws: [0x17, { index: u16 }],
  localVariable: [0x40, { ranges }],
  resourceVariable: [0x41, { ranges }],
  exceptionParameter: [0x42, { index: u16 }],
  instanceof: [0x43, { pc }],
  new: [0x44, { pc }],
  constructorReference: [0x45, { pc }],
  methodReference: [0x46, { pc }],
  cast: [0x47, { pc, index: u8 }],
  constructorInvocationTypeArgument: [0x48, { pc, index: u8 }],
  methodInvocationTypeArgument: [0x49, { pc, index: u8 }],
  constructorReferenceTypeArgument: [0x4a, { pc, index: u8 }],
  methodReferenceTypeArgument: [0x4b, { pc, index: u8 }],
});

const stepFields = { kind: choice(["array", "nested", "wildcard", "typeArgument"]), index: u8 };
const path = list(struct<TypeAnnotation["path"][number]>(stepFields), u8);

export const annotations = list(annotation);
export const typeAnnotations = list(struct<TypeAnnotation>({ target, path, ...annotationFields }));
