export const BASE_TYPES = ["int", "bool", "float", "char", "any"] as const;

/** A type as Bril's text writes it, such as `ptr<ptr<int>>`. */
export type Type = "int" | "bool" | "float" | "char" | "any" | `ptr<${string}>`;

/** How many `ptr` a type may have. */
export const MAX_POINTER_DEPTH = 255;

const PREFIX = "ptr<";

/** `depth` pointers around a base type. */
export function joinType(base: string, depth: number): Type {
  return `${PREFIX.repeat(depth)}${base}${">".repeat(depth)}` as Type;
}

/** The inverse of {@link joinType}. */
export function splitType(type: string): { base: string; depth: number } {
  let depth = 0;
  while (type.startsWith(PREFIX, depth * PREFIX.length) && type.at(-1 - depth) === ">") depth++;
  return { base: type.slice(depth * PREFIX.length, type.length - depth), depth };
}

/** What a pointer type points to. Undefined for any other type. */
export function pointee(type: Type | undefined): Type | undefined {
  return type?.startsWith(PREFIX) ? (type.slice(PREFIX.length, -1) as Type) : undefined;
}

/** Whether two types are the same, where `any` stands for every type. */
export function typesAgree(left: Type, right: Type): boolean {
  const [shallow, deep] = [splitType(left), splitType(right)].sort((a, b) => a.depth - b.depth);
  if (shallow.base === "any") return true;
  return shallow.depth === deep.depth && (deep.base === "any" || deep.base === shallow.base);
}
