import type { CodeRange } from "./instructions.js";

/** One annotation. */
export interface Annotation {
  /** The descriptor of its interface, such as `Ljava/lang/Deprecated;`. */
  type: string;
  /** The elements that it sets. */
  elements: { name: string; value: ElementValue }[];
}

/** The value of an annotation's element. A `boolean` and a `char` are stored as numbers. */
export type ElementValue =
  | { kind: "boolean" | "byte" | "char" | "short" | "int"; value: number }
  | { kind: "long"; value: bigint }
  | { kind: "float" | "double"; value: number; nanBits?: bigint }
  | { kind: "string"; value: string }
  | { kind: "enum"; type: string; name: string }
  | { kind: "class"; descriptor: string }
  | { kind: "annotation"; annotation: Annotation }
  | { kind: "array"; values: ElementValue[] };

/** An annotation on a use of a type. */
export interface TypeAnnotation extends Annotation {
  /** The use of a type that is annotated. */
  target: TypeTarget;
  /** The steps to the annotated part of that type. Only `typeArgument` has an `index` above 0. */
  path: { kind: "array" | "nested" | "wildcard" | "typeArgument"; index: number }[];
}

/** A use of a type. An `index` counts in the list that `kind` names; 65535 is the superclass. */
export type TypeTarget =
  | { kind: "field" | "methodReturn" | "methodReceiver" }
  | { kind: `${"class" | "method"}TypeParameter`; index: number }
  | { kind: `${"class" | "method"}TypeParameterBound`; index: number; bound: number }
  | { kind: "supertype" | "methodParameter" | "throws" | "exceptionParameter"; index: number }
  | { kind: "localVariable" | "resourceVariable"; ranges: (CodeRange & { local: number })[] }
  | { kind: "instanceof" | "new" | `${"constructor" | "method"}Reference`; pc: number }
  | {
      kind: "cast" | `${"constructor" | "method"}${"Invocation" | "Reference"}TypeArgument`;
      pc: number;
      index: number;
    };
