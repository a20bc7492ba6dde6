import { formatName } from "../format.js";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import { Relations, type Gap } from "../hierarchy/relations.js";
import type { ClassOutline } from "../model/index.js";
import { sharedNames } from "./names.js";
import { Type } from "./types.js";

const NAMES = ["no value", "int", "float", "long", "double", "half of a long or double", "void"];

/** Tells which types fit which, as one class sees them. */
export class Lattice {
  readonly names = sharedNames();
  /** The class itself. */
  readonly own: Type;
  readonly #relations: Relations;
  /** For a reference type, the last other one that it was found to accept. */
  readonly #accepted = new Map<Type, Type>();

  constructor(file: ClassOutline, hierarchy: Hierarchy | undefined) {
    this.#relations = new Relations(file, hierarchy);
    this.own = this.names.named(file.name);
  }

  /** False only if the verifier is sure to refuse a `source` where it wants a `target`. */
  mayAssign(source: Type, target: Type): boolean {
    if (source === target || target === Type.Top) return true;
    if (source < Type.Null || target < Type.Object) return false;
    if (source < Type.Object || target === Type.Object) return true;
    if (this.#accepted.get(target) === source) return true;
    if (!this.#relations.mayAssign(this.names.nameOf(source), this.names.nameOf(target)))
      return false;
    this.#accepted.set(target, source);
    return true;
  }

  /** The nearest type that holds two initialized references. */
  merge(first: Type, second: Type): Type | Gap {
    if (first === Type.Null) return second;
    if (second === Type.Null) return first;
    if (first === Type.Unknown || second === Type.Unknown) return Type.Unknown;
    const name = this.#relations.merge(this.names.nameOf(first), this.names.nameOf(second));
    return typeof name === "string" ? this.names.named(name) : name;
  }

  describe(type: Type): string {
    if (type >= Type.Object) return formatName(this.names.nameOf(type));
    if (type >= Type.Null) return type === Type.Null ? "null" : "an object";
    if (type >= Type.Uninitialized) return "an uninitialized object";
    return type === Type.UninitializedThis ? "uninitialized this" : NAMES[type];
  }
}
