import { arrayOf, elementOf, OBJECT } from "../hierarchy/relations.js";
import { createNameTable } from "../name-table.js";
import { refuse } from "./fault.js";
import { Signatures, type Signature } from "./signatures.js";
import { Type } from "./types.js";

/** Past so many characters, the names that were met are forgotten before the next class. */
const MAX_KEPT_LENGTH = 2 ** 23;

let shared: Names | undefined;

/** Classes have most of their names and descriptors in common, so one table serves them all. */
export function sharedNames(): Names {
  if (!shared || shared.length > MAX_KEPT_LENGTH) shared = new Names();
  return shared;
}

/** Numbers reference types, and turns descriptors into types. It knows nothing of any class. */
export class Names {
  /** The characters that it holds. */
  length = 0;
  readonly signatures = new Signatures();
  readonly #names: string[] = [];
  readonly #elements: (Type | undefined)[] = [];
  readonly #arrays = createNameTable<Type>();
  readonly #classes = createNameTable<Type>();
  readonly #fields = createNameTable<Type>();
  readonly #methods = createNameTable<Signature>();

  constructor() {
    this.named(OBJECT);
    this.named("java/lang/Throwable");
    this.named("java/lang/String");
  }

  /** The type of a class by its name, or of an array by its descriptor. */
  named(name: string): Type {
    return this.#classes[name] ?? this.#add(name);
  }

  nameOf(type: Type): string {
    return this.#names[type - Type.Object];
  }

  arrayOf(name: string): Type {
    return (this.#arrays[name] ??= this.named(arrayOf(name)));
  }

  /** Undefined unless the type is an array of references. */
  elementOf(array: Type): Type | undefined {
    const known = this.#elements[array - Type.Object];
    if (known !== undefined) return known;
    const name = elementOf(this.nameOf(array));
    return name === undefined ? name : (this.#elements[array - Type.Object] = this.named(name));
  }

  ofField(descriptor: string): Type {
    return (this.#fields[descriptor] ??= this.#parseField(descriptor));
  }

  ofMethod(descriptor: string): Signature {
    return (this.#methods[descriptor] ??= this.#parse(descriptor));
  }

  #add(name: string): Type {
    if (typeof name !== "string") throw new TypeError("a class's name must be text");
    const type = Type.Object + this.#names.length;
    this.#classes[name] = type;
    this.#names.push(name);
    this.#elements.push(undefined);
    this.length += name.length;
    return type;
  }

  #parseField(descriptor: string): Type {
    const end = endOfType(descriptor, 0);
    if (end === 0 || end !== descriptor.length) refuseDescriptor("field", descriptor);
    this.length += end;
    return this.#cut(descriptor, 0, end);
  }

  #parse(descriptor: string): Signature {
    if (!descriptor.startsWith("(")) refuseDescriptor("method", descriptor);
    this.length += descriptor.length;
    const parameters: Type[] = [];
    let start = 1;
    while (descriptor[start] !== ")") {
      const end = endOfType(descriptor, start);
      if (end === 0) refuseDescriptor("method", descriptor);
      parameters.push(this.#cut(descriptor, start, end));
      start = end;
    }
    const { length } = descriptor;
    const isVoid = descriptor[++start] === "V" && start + 1 === length;
    if (!isVoid && endOfType(descriptor, start) !== length) refuseDescriptor("method", descriptor);
    return this.signatures.add(
      parameters,
      isVoid ? Type.Void : this.#cut(descriptor, start, length),
    );
  }

  /** The type that a part of a descriptor spells. */
  #cut(descriptor: string, start: number, end: number): Type {
    const letter = descriptor[start];
    if (letter === "L") return this.named(descriptor.slice(start + 1, end - 1));
    return primitiveOf(letter) ?? this.named(descriptor.slice(start, end));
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
