import { AccessFlags } from "../flags.js";
import type { ClassOutline } from "../model/index.js";
import { FIRST_MAJOR_NEEDING_FRAMES } from "../version.js";
import type { Hierarchy, HierarchyEntry } from "./hierarchy.js";

export const OBJECT = "java/lang/Object";
const ARRAY_INTERFACES = ["java/lang/Cloneable", "java/io/Serializable"];

/** A class and its superclasses, as far as they are known. */
interface Ancestry {
  /** The class comes first. */
  names: string[];
  isInterface: boolean;
  /** Why the names stop short of `java/lang/Object`, if they do. */
  gap?: Gap;
}

/** What keeps a question from being answered. */
export interface Gap {
  reason: string;
}

/** How the reference types of one class relate. An array is named by its descriptor. */
export class Relations {
  readonly #own: ClassOutline;
  readonly #hierarchy: Hierarchy | undefined;
  readonly #ancestries = new Map<string, Ancestry>();

  /** The class itself takes the place of any that the hierarchy has under its name. */
  constructor(own: ClassOutline, hierarchy: Hierarchy | undefined) {
    this.#own = own;
    this.#hierarchy = hierarchy;
  }

  /** The nearest type that holds both. To the verifier, an interface is as good as an object. */
  merge(first: string, second: string): string | Gap {
    if (first === second) return first;
    if (first === OBJECT || second === OBJECT) return OBJECT;
    if (!isArray(first) && !isArray(second)) return this.#mergeClasses(first, second);
    const [one, other] = [elementOf(first), elementOf(second)];
    if (one === undefined || other === undefined) return OBJECT;
    const element = this.merge(one, other);
    return typeof element === "string" ? arrayOf(element) : element;
  }

  /** False only if the verifier is sure to refuse a `source` where it wants a `target`. */
  mayAssign(source: string, target: string): boolean {
    if (source === target || target === OBJECT) return true;
    if (isArray(target)) {
      const [from, to] = [elementOf(source), elementOf(target)];
      return from !== undefined && to !== undefined && this.mayAssign(from, to);
    }
    if (isArray(source)) {
      // The verifier of older classes lets an array of primitives pass for any interface.
      const isOld = this.#own.majorVersion < FIRST_MAJOR_NEEDING_FRAMES;
      if (!isOld || elementOf(source) !== undefined) return ARRAY_INTERFACES.includes(target);
    }
    const entry = this.#find(target);
    if (!entry || isInterface(entry)) return true;
    if (isArray(source)) return false;
    const { names, gap } = this.#ancestryOf(source);
    return gap !== undefined || names.includes(target);
  }

  #mergeClasses(first: string, second: string): string | Gap {
    const one = this.#ancestryOf(first);
    if (one.names.includes(second)) return second;
    if (one.isInterface) return OBJECT;
    const other = this.#ancestryOf(second);
    if (other.isInterface) return OBJECT;
    // What lies above a shared class does not matter, so it need not be known.
    return other.names.find((name) => one.names.includes(name)) ?? one.gap ?? other.gap ?? OBJECT;
  }

  #ancestryOf(name: string): Ancestry {
    let ancestry = this.#ancestries.get(name);
    if (!ancestry) this.#ancestries.set(name, (ancestry = this.#trace(name)));
    return ancestry;
  }

  #trace(start: string): Ancestry {
    const ancestry: Ancestry = { names: [start], isInterface: false, gap: undefined };
    for (let name = start; name !== OBJECT;) {
      const entry = this.#find(name);
      if (!entry) return { ...ancestry, gap: this.#missing(name) };
      if (name === start) ancestry.isInterface = isInterface(entry);
      name = entry.superclass ?? OBJECT;
      if (ancestry.names.includes(name)) {
        return { ...ancestry, names: [start], gap: { reason: `the class ${name} extends itself` } };
      }
      ancestry.names.push(name);
    }
    return ancestry;
  }

  #find(name: string): HierarchyEntry | undefined {
    return name === this.#own.name ? this.#own : this.#hierarchy?.get(name);
  }

  #missing(name: string): Gap {
    const reason = this.#hierarchy
      ? `the hierarchy has no class ${name}`
      : `there is no hierarchy in which to find the class ${name}`;
    return { reason };
  }
}

function isInterface({ accessFlags }: HierarchyEntry): boolean {
  return (accessFlags & AccessFlags.interface) !== 0;
}

export function isArray(name: string): boolean {
  return name.startsWith("[");
}

export function arrayOf(name: string): string {
  return isArray(name) ? `[${name}` : `[L${name};`;
}

/** The type of an array's elements. Undefined unless it is an array of references. */
export function elementOf(name: string): string | undefined {
  if (name.startsWith("[[")) return name.slice(1);
  return name.startsWith("[L") ? name.slice(2, -1) : undefined;
}
