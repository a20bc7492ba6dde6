import { DecodeError, type BytesLike } from "@vm/binary";
import type { ClassOutline } from "../model/index.js";
import { readOutline } from "../outline.js";
import { createNameTable } from "../name-table.js";

/** What a hierarchy knows of a class. A `ClassFile` is one too. */
export type HierarchyEntry = Pick<ClassOutline, "name" | "accessFlags" | "superclass">;

/** Tells which class extends which. {@link createHierarchy} makes one. */
export interface Hierarchy {
  /** The class of a name such as `java/util/Map$Entry`. Undefined if there is none. */
  get(name: string): HierarchyEntry | undefined;
}

/** Gives the bytes of the class with a name such as `java/util/Map$Entry`, or undefined. */
export type FindClass = (name: string) => BytesLike | undefined;

/** A hierarchy over the classes that `find` gives. It asks for each name at most once. */
export function createHierarchy(find: FindClass): Hierarchy {
  const known = createNameTable<HierarchyEntry | null>();
  return {
    get(name) {
      let entry = known[name];
      if (entry === undefined) {
        const bytes = find(name);
        entry = bytes ? readEntry(name, bytes) : null;
        known[entry?.name ?? detach(name)] = entry;
      }
      return entry ?? undefined;
    },
  };
}

function readEntry(wanted: string, bytes: BytesLike): HierarchyEntry {
  let outline: ClassOutline;
  try {
    outline = readOutline(bytes);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const reason = `${error.reason}, in the hierarchy's class ${wanted}`;
    throw new DecodeError(error.code, error.offset, error.path, reason);
  }
  const { name, accessFlags, superclass } = outline;
  if (name !== wanted) {
    const reason = `the hierarchy was asked for the class ${wanted}, but found ${name}`;
    throw new DecodeError("invalid", 0, "name", reason);
  }
  return { name: detach(name), accessFlags, superclass: superclass && detach(superclass) };
}

/** A decoded name is a slice of its whole pool, which it would keep in memory. */
function detach(name: string): string {
  return structuredClone(name);
}
