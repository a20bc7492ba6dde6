import { DecodeError } from "@vm/binary";
import { formatDescriptor, PRIMITIVE_LETTERS } from "./descriptors.js";
import { MAX_SIGNATURE_DEPTH } from "./limits.js";
import type { PrimitiveName } from "./model/index.js";

/** The generic type of a class, a method, or a field or variable. {@link parseSignature} returns it. */
export type Signature = ClassSignature | MethodSignature | TypeSignature;

/** A type that may be generic. */
export type TypeSignature =
  | { kind: PrimitiveName }
  | ClassType
  | { kind: "variable"; name: string }
  | { kind: "array"; element: TypeSignature };

/** A class or an interface, with its type arguments. */
export interface ClassType {
  /** Tells it from other types. */
  kind: "class";
  /** Its full name, such as `java/util/Map$Entry`. */
  name: string;
  /** What stands between its angle brackets. */
  typeArguments: TypeArgument[];
  /** The type around an inner class, if the signature states one, as for `Outer<T>.Inner`. */
  outer?: ClassType;
}

/** A type, or one of the wildcards `?`, `? extends bound` and `? super bound`. */
export type TypeArgument =
  TypeSignature | { kind: "wildcard" } | { kind: "extends" | "super"; bound: TypeSignature };

/** The declaration of a type variable. */
export interface TypeParameter {
  /** Its name. */
  name: string;
  /** The class or the variable that it extends. Null if it has only interfaces for bounds. */
  classBound: TypeSignature | null;
  /** The interfaces that it extends. */
  interfaceBounds: TypeSignature[];
}

/** What a generic class declares. */
export interface ClassSignature {
  /** Tells it from the signature of a field whose type is a class. */
  kind: "declaration";
  /** Its type variables. */
  typeParameters: TypeParameter[];
  /** What it extends. */
  superclass: ClassType;
  /** What it implements. */
  interfaces: ClassType[];
}

/** What a generic method declares. */
export interface MethodSignature {
  /** Tells it from other signatures. */
  kind: "method";
  /** Its type variables. */
  typeParameters: TypeParameter[];
  /** Its parameters. Those that the compiler adds may be missing. */
  parameters: TypeSignature[];
  /** Null for `void`. */
  result: TypeSignature | null;
  /** Its `throws` clause, which a compiler states only if it has a type variable. */
  throws: TypeSignature[];
}

/** Parses the signature of a class. A `DecodeError` has the offset of the bad character. */
export function parseSignature(signature: string, owner: "class"): ClassSignature;
/** Parses the signature of a method. */
export function parseSignature(signature: string, owner: "method"): MethodSignature;
/** Parses the signature of a field, a local variable or a record's component. */
export function parseSignature(signature: string, owner: "field"): TypeSignature;
/** Parses any signature. One lone type is taken for a field's, though a class may have that too. */
export function parseSignature(signature: string): Signature;
export function parseSignature(signature: string, owner?: string): Signature {
  const parser = new Parser(signature);
  if (owner === "field") return parser.finish(parser.readReference());
  const typeParameters = parser.readTypeParameters();
  if (owner === "method" || (owner !== "class" && parser.next === "(")) {
    return parser.finish(parser.readMethod(typeParameters));
  }
  const isClass = owner === "class" || typeParameters.length > 0;
  const first = isClass ? parser.readClass() : parser.readType();
  if (first.kind !== "class" || (!isClass && !parser.next)) return parser.finish(first);
  const interfaces: ClassType[] = [];
  while (parser.next) interfaces.push(parser.readClass());
  return { kind: "declaration", typeParameters, superclass: first, interfaces };
}

/** The inverse of {@link parseSignature}. */
export function formatSignature(signature: Signature): string {
  return spellSignature(signature, (name) => name);
}

/** A signature's text, with each class under the name that `rename` gives it. */
export function spellSignature(signature: Signature, rename: (name: string) => string): string {
  const spellAll = (items: (Signature | TypeArgument)[], before = ""): string =>
    items.map((item) => before + spell(item)).join("");

  function spell(item: Signature | TypeArgument): string {
    switch (item.kind) {
      case "declaration":
        return declare(item.typeParameters) + spellAll([item.superclass, ...item.interfaces]);
      case "method": {
        const rest = (item.result ? spell(item.result) : "V") + spellAll(item.throws, "^");
        return `${declare(item.typeParameters)}(${spellAll(item.parameters)})${rest}`;
      }
      case "class":
        return `L${spellClass(item)};`;
      case "variable":
        return `T${item.name};`;
      case "array":
        return `[${spell(item.element)}`;
      case "wildcard":
        return "*";
      case "extends":
      case "super":
        return (item.kind === "extends" ? "+" : "-") + spell(item.bound);
      default:
        return formatDescriptor(item);
    }
  }

  function spellClass({ name, typeArguments, outer }: ClassType): string {
    const brackets = typeArguments.length > 0 ? `<${spellAll(typeArguments)}>` : "";
    const whole = rename(name);
    const start = outer && `${rename(outer.name)}$`;
    // A class that is no longer named after its outer one can only be named in full.
    if (!outer || !start || !whole.startsWith(start)) return whole + brackets;
    return `${spellClass(outer)}.${whole.slice(start.length)}${brackets}`;
  }

  function declare(parameters: TypeParameter[]): string {
    const texts = parameters.map(
      ({ name, classBound, interfaceBounds }) =>
        `${name}:${classBound ? spell(classBound) : ""}${spellAll(interfaceBounds, ":")}`,
    );
    return texts.length > 0 ? `<${texts.join("")}>` : "";
  }

  return spell(signature);
}

const IDENTIFIER = /[^.;[/<>:]+/y;
const CLASS_NAME = /[^.;[<>:]+/y;
const PRIMITIVES = Object.keys(PRIMITIVE_LETTERS) as PrimitiveName[];

class Parser {
  #offset = 0;

  constructor(readonly text: string) {}

  /** The next character, which is empty at the end. */
  get next(): string {
    return this.text.charAt(this.#offset);
  }

  readTypeParameters(): TypeParameter[] {
    const parameters: TypeParameter[] = [];
    if (!this.#skip("<")) return parameters;
    do {
      const name = this.#match(IDENTIFIER, "the name of a type variable");
      this.#expect(":");
      const classBound = /[LT[]/.test(this.next) ? this.readReference() : null;
      const interfaceBounds: TypeSignature[] = [];
      while (this.#skip(":")) interfaceBounds.push(this.readReference());
      parameters.push({ name, classBound, interfaceBounds });
    } while (!this.#skip(">"));
    return parameters;
  }

  readMethod(typeParameters: TypeParameter[]): MethodSignature {
    const parameters: TypeSignature[] = [];
    const throws: TypeSignature[] = [];
    this.#expect("(");
    while (!this.#skip(")")) parameters.push(this.readType());
    const result = this.#skip("V") ? null : this.readType();
    while (this.#skip("^")) throws.push(this.readReference());
    return { kind: "method", typeParameters, parameters, result, throws };
  }

  readType(depth = 1): TypeSignature {
    this.#checkDepth(depth);
    const kind = PRIMITIVES.find((name) => this.#skip(PRIMITIVE_LETTERS[name]));
    return kind ? { kind } : this.readReference(depth, "a type");
  }

  readReference(depth = 1, expected = "a class, an array or a type variable"): TypeSignature {
    this.#checkDepth(depth);
    if (this.next === "L") return this.readClass(depth);
    if (this.#skip("[")) return { kind: "array", element: this.readType(depth + 1) };
    if (!this.#skip("T")) this.#fail(expected);
    const name = this.#match(IDENTIFIER, "the name of a type variable");
    this.#expect(";");
    return { kind: "variable", name };
  }

  readClass(depth = 1): ClassType {
    this.#expect("L");
    const name = this.#match(CLASS_NAME, "a class name");
    let type: ClassType = { kind: "class", name, typeArguments: this.#readArguments(depth + 1) };
    while (this.#skip(".")) {
      this.#checkDepth(++depth);
      const inner = `${type.name}$${this.#match(IDENTIFIER, "a class name")}`;
      const typeArguments = this.#readArguments(depth + 1);
      type = { kind: "class", name: inner, typeArguments, outer: type };
    }
    this.#expect(";");
    return type;
  }

  finish<T>(signature: T): T {
    return this.next ? this.#fail("the end") : signature;
  }

  #readArguments(depth: number): TypeArgument[] {
    const found: TypeArgument[] = [];
    if (!this.#skip("<")) return found;
    do {
      if (this.#skip("*")) found.push({ kind: "wildcard" });
      else if (this.#skip("+")) found.push({ kind: "extends", bound: this.readReference(depth) });
      else if (this.#skip("-")) found.push({ kind: "super", bound: this.readReference(depth) });
      else found.push(this.readReference(depth));
    } while (!this.#skip(">"));
    return found;
  }

  #checkDepth(depth: number): void {
    if (depth <= MAX_SIGNATURE_DEPTH) return;
    const reason = `the types nest more than ${MAX_SIGNATURE_DEPTH} deep`;
    throw new DecodeError("limit", this.#offset, "signature", reason);
  }

  #skip(character: string): boolean {
    const isNext = this.next === character;
    if (isNext) this.#offset++;
    return isNext;
  }

  #expect(character: string): void {
    if (!this.#skip(character)) this.#fail(`"${character}"`);
  }

  #match(pattern: RegExp, expected: string): string {
    pattern.lastIndex = this.#offset;
    const found = pattern.exec(this.text)?.[0] ?? this.#fail(expected);
    this.#offset += found.length;
    return found;
  }

  #fail(expected: string): never {
    const { next } = this;
    const reason = `expected ${expected}, found ${next ? JSON.stringify(next) : "the end"}`;
    throw new DecodeError(next ? "invalid" : "truncated", this.#offset, "signature", reason);
  }
}
