// The items of a signature, as far as printing needs them.
import type { Identifier, Instance, Label, Path, Type } from "./types.js";

/** What an item of a signature declares. An `extension` is a constructor in `type t += …`. */
export type SignatureItemKind =
  "value" | "type" | "exception" | "extension" | "module" | "module type" | "class" | "class type";

/** An item's place in a group that is joined by `and` or `|`. `none` is in no such group. */
export type GroupPlace = "none" | "first" | "next";

export interface Binding {
  kind: SignatureItemKind;
  id: Identifier;
}

export type Item = Declaration & {
  id: Identifier;
  place: GroupPlace;
  /** The types that a class declares without saying so, and its class type. */
  implied: Binding[];
};

export type Declaration =
  | ValueDeclaration
  | TypeDeclaration
  | Extension
  | { kind: "module"; type: ModuleType }
  | { kind: "module type"; type?: ModuleType }
  | ClassDeclaration;

export interface ValueDeclaration {
  kind: "value";
  type: Type;
  external?: External;
}

export interface External {
  /** The C function for bytecode, and any other for native code. */
  names: string[];
  allocates: boolean;
  /** How native code passes each argument, and then the result. */
  passing: ("unboxed" | "untagged" | undefined)[];
}

export interface Parameter {
  type: Type;
  mayBePositive: boolean;
  mayBeNegative: boolean;
  isInjective: boolean;
}

export interface TypeDeclaration {
  kind: "type";
  parameters: Parameter[];
  /** The type that it is equal to. */
  manifest?: Type;
  body:
    | { kind: "abstract" | "extensible" }
    | { kind: "record"; fields: Field[] }
    | { kind: "variant"; constructors: Constructor[] };
  isPrivate: boolean;
  attributes: string[];
}

export interface Field {
  name: string;
  isMutable: boolean;
  type: Type;
}

export interface Constructor {
  name: string;
  args: Type[];
  /** The inline record that it takes in the place of `args`. */
  fields?: Field[];
  /** Its result, if it is of a GADT. */
  result?: Type;
}

export interface Extension {
  kind: "exception" | "extension";
  extended: Instance;
  added: Constructor;
  isPrivate: boolean;
}

export type ModuleType =
  | { kind: "named" | "alias"; path: Path }
  | { kind: "signature"; items: Item[] }
  | { kind: "functor"; parameter?: FunctorParameter; result: ModuleType };

export interface FunctorParameter {
  /** Absent for `_`. */
  id?: Identifier;
  type: ModuleType;
}

export interface ClassDeclaration {
  kind: "class" | "class type";
  parameters: Parameter[];
  type: ClassType;
  isVirtual: boolean;
}

export type ClassType =
  | ({ kind: "named"; expansion: ClassType } & Instance)
  | { kind: "arrow"; label?: Label; from: Type; to: ClassType }
  | ClassBody;

export interface ClassBody {
  kind: "object";
  /** The identity of the type of `self`. */
  self: Type;
  variables: Member[];
  methods: Member[];
}

export interface Member {
  name: string;
  type: Type;
  modifier?: "mutable" | "private";
  isVirtual: boolean;
}

export function bodyOf(type: ClassType): ClassBody {
  while (type.kind !== "object") type = type.kind === "named" ? type.expansion : type.to;
  return type;
}
