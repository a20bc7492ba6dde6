import { formatName } from "../format.js";
import { arrayOf, elementOf, OBJECT, type Gap, type Relations } from "../hierarchy/relations.js";
import { refuse } from "./fault.js";

/** The verifier's types, as small integers. */
export enum Type {
  /** No usable value. It also fills the second local of a long or a double. */
  Top,
  Int,
  Float,
  Long,
  Double,
  /** The upper stack slot of a long or a double. */
  Half,
  /** The result of a method that has none. */
  Void,
  UninitializedThis,
  /** What `new` gives is this plus the instruction's index. */
  Uninitialized,
  Null = 0x20000,
  /** A merge that needs a class which is not there, in code that has no frames to state it. */
  Unknown,
  /** Classes and arrays follow, in the order in which they are met. */
  Object,
  Throwable,
}

/** The types that a method takes and gives. */
export interface Signature {
  parameters: Type[];
  result: Type;
  /** The slots that the parameters fill. */
  slots: number;
}

const NAMES = ["no value", "int", "float", "long", "double", "half of a long or double", "void"];

export function isWide(type: Type): boolean {
  return type === Type.Long || type === Type.Double;
}

export function sizeOf(type: Type): number {
  if (type === Type.Void) return 0;
  return isWide(type) ? 2 : 1;
}

/** Numbers the reference types of one class, and answers questions about them. */
export class Types {
  readonly #relations: Relations;
  readonly #names: string[] = [];
  readonly #byName = new Map<string, Type>();
  /** The same again, keyed by the model's own strings, which are found with no look at their text. */
  readonly #byOperand = new Map<string, Type>();
  readonly #fields = new Map<string, Type>();
  readonly #methods = new Map<string, Signature>();
  /** For each reference type, the last other one that it was found to accept. */
  readonly #accepted: Type[] = [];

  constructor(relations: Relations) {
    this.#relations = relations;
    this.#intern(OBJECT);
    this.#intern("java/lang/Throwable");
  }

  /** The type of a class by its name, or of an array by its descriptor. */
  named(name: string): Type {
    let type = this.#byOperand.get(name);
    if (type === undefined) this.#byOperand.set(name, (type = this.#intern(name)));
    return type;
  }

  nameOf(type: Type): string {
    return this.#names[type - Type.Object];
  }

  arrayOf(name: string): Type {
    return this.#intern(arrayOf(name));
  }

  /** Undefined unless the type is an array of references. */
  elementOf(array: Type): Type | undefined {
    const name = elementOf(this.nameOf(array));
    return name === undefined ? undefined : this.#intern(name);
  }

  ofField(descriptor: string): Type {
    let type = descriptor.length === 1 ? primitiveOf(descriptor) : this.#fields.get(descriptor);
    if (type === undefined) {
      if (endOfType(descriptor, 0) !== descriptor.length) refuseDescriptor("field", descriptor);
      this.#fields.set(descriptor, (type = this.#cut(descriptor, 0, descriptor.length)));
    }
    return type;
  }

  ofMethod(descriptor: string): Signature {
    let signature = this.#methods.get(descriptor);
    if (!signature) this.#methods.set(descriptor, (signature = this.#parse(descriptor)));
    return signature;
  }

  /** False only if the verifier is sure to refuse a `source` where it wants a `target`. */
  mayAssign(source: Type, target: Type): boolean {
    if (source === target || target === Type.Top) return true;
    if (source < Type.Null || target < Type.Object) return false;
    if (source < Type.Object || target === Type.Object) return true;
    if (this.#accepted[target - Type.Object] === source) return true;
    if (!this.#relations.mayAssign(this.nameOf(source), this.nameOf(target))) return false;
    this.#accepted[target - Type.Object] = source;
    return true;
  }

  /** The nearest type that holds two initialized references. */
  merge(first: Type, second: Type): Type | Gap {
    if (first === Type.Null) return second;
    if (second === Type.Null) return first;
    if (first === Type.Unknown || second === Type.Unknown) return Type.Unknown;
    const name = this.#relations.merge(this.nameOf(first), this.nameOf(second));
    return typeof name === "string" ? this.#intern(name) : name;
  }

  describe(type: Type): string {
    if (type >= Type.Object) return formatName(this.nameOf(type));
    if (type >= Type.Null) return type === Type.Null ? "null" : "an object";
    if (type >= Type.Uninitialized) return "an uninitialized object";
    return type === Type.UninitializedThis ? "uninitialized this" : NAMES[type];
  }

  #intern(name: string): Type {
    let type = this.#byName.get(name);
    if (type === undefined) {
      if (typeof name !== "string") throw new TypeError("a class's name must be text");
      type = Type.Object + this.#names.push(name) - 1;
      this.#accepted.push(Type.Null);
      this.#byName.set(name, type);
    }
    return type;
  }

  #parse(descriptor: string): Signature {
    if (!descriptor.startsWith("(")) refuseDescriptor("method", descriptor);
    const parameters: Type[] = [];
    let slots = 0;
    let start = 1;
    while (descriptor[start] !== ")") {
      const end = endOfType(descriptor, start);
      if (end === 0) refuseDescriptor("method", descriptor);
      const type = this.#cut(descriptor, start, end);
      parameters.push(type);
      slots += sizeOf(type);
      start = end;
    }
    const { length } = descriptor;
    if (descriptor[++start] === "V" && start + 1 === length) {
      return { parameters, result: Type.Void, slots };
    }
    if (endOfType(descriptor, start) !== length) refuseDescriptor("method", descriptor);
    return { parameters, result: this.#cut(descriptor, start, length), slots };
  }

  /** The type that a part of a descriptor spells. */
  #cut(descriptor: string, start: number, end: number): Type {
    const letter = descriptor[start];
    if (letter === "L") return this.#intern(descriptor.slice(start + 1, end - 1));
    return primitiveOf(letter) ?? this.#intern(descriptor.slice(start, end));
  }
}

function primitiveOf(letter: string): Type | undefined {
  switch (letter) {
    case "I":
    case "Z":
    case "B":
    case "C":
    case "S":
      return Type.Int;
    case "J":
      return Type.Long;
    case "F":
      return Type.Float;
    case "D":
      return Type.Double;
    default:
      return undefined;
  }
}

/** Where the type that starts at an offset of a descriptor ends. 0 if none starts there. */
function endOfType(descriptor: string, start: number): number {
  while (descriptor[start] === "[") start++;
  if (descriptor[start] === "L") return descriptor.indexOf(";", start + 2) + 1;
  return primitiveOf(descriptor[start]) === undefined ? 0 : start + 1;
}

function refuseDescriptor(kind: string, descriptor: string): never {
  refuse(`expected a ${kind} descriptor, found ${JSON.stringify(descriptor)}`);
}
