import type { Annotation, ElementValue, TypeAnnotation, TypeTarget } from "../model/index.js";
import { after, both, codeRange, join, label, list, nested, record, union } from "./forms.js";
import type { Cases, Form } from "./forms.js";
import { anyName, fieldDescriptor, quotedText } from "./names.js";
import { isNumber, numberOfKind, u16, u8 } from "./numbers.js";

export const elementValue: Form<ElementValue> = nested(() => elementCases);

const elements = list(
  record<Annotation["elements"][number]>({ name: anyName, value: after("=", elementValue) }),
);

export const annotation = record<Annotation>({
  type: fieldDescriptor,
  elements: {
    print: (items, printing) => (items.length > 0 ? elements.print(items, printing) : ""),
    read: (line, reading) => (line.peek() === "{" ? elements.read(line, reading) : []),
  },
});

const int = numberOfKind("Integer");
const TRUTHS = ["false", "true"];

const boolean: typeof int = {
  print: ({ value }) => (value === 0 || value === 1 ? TRUTHS[value] : String(value)),
  read: (line, reading) =>
    isNumber(line.peek())
      ? int.read(line, reading)
      : { value: TRUTHS.indexOf(line.keyword("truth value", TRUTHS)) },
};

const ELEMENTS: Cases<ElementValue> = {
  boolean,
  byte: int,
  char: int,
  short: int,
  int,
  long: numberOfKind("Long"),
  float: numberOfKind("Float"),
  double: numberOfKind("Double"),
  string: { value: quotedText },
  enum: { type: fieldDescriptor, name: anyName },
  class: { descriptor: anyName },
  annotation: { annotation },
  array: { values: list(elementValue) },
};
const elementCases = union<ElementValue>("kind of value", ELEMENTS);
export const ELEMENT_KINDS = Object.keys(ELEMENTS);

const ranges = list(both(record<{ local: number }>({ local: u16 }), codeRange));
const typeArgument = { pc: label, index: u8 };

const TARGETS: Cases<TypeTarget> = {
  classTypeParameter: { index: u8 },
  methodTypeParameter: { index: u8 },
  supertype: { index: u16 },
  classTypeParameterBound: { index: u8, bound: u8 },
  methodTypeParameterBound: { index: u8, bound: u8 },
  field: {},
  methodReturn: {},
  methodReceiver: {},
  methodParameter: { index: u8 },
  throws: { index: u16 },
  localVariable: { ranges },
  resourceVariable: { ranges },
  exceptionParameter: { index: u16 },
  instanceof: { pc: label },
  new: { pc: label },
  constructorReference: { pc: label },
  methodReference: { pc: label },
  cast: typeArgument,
  constructorInvocationTypeArgument: typeArgument,
  methodInvocationTypeArgument: typeArgument,
  constructorReferenceTypeArgument: typeArgument,
  methodReferenceTypeArgument: typeArgument,
};
const target = union<TypeTarget>("target of a type annotation", TARGETS);
export const TARGET_KINDS = Object.keys(TARGETS);

export const STEPS = ["array", "nested", "wildcard", "typeArgument"] as const;

const steps = list<TypeAnnotation["path"][number]>({
  print: ({ kind, index }) => join(kind, kind === "typeArgument" || index > 0 ? `${index}` : ""),
  read: (line, reading) => ({
    kind: line.keyword("step of a path", STEPS),
    index: isNumber(line.peek()) ? u8.read(line, reading) : 0,
  }),
});

export const typeAnnotation: Form<TypeAnnotation> = both(
  record<Pick<TypeAnnotation, "target" | "path">>({
    target,
    path: {
      print: (path, printing) => (path.length > 0 ? `path ${steps.print(path, printing)}` : ""),
      read: (line, reading) => (line.accept("path") ? steps.read(line, reading) : []),
    },
  }),
  annotation,
);
