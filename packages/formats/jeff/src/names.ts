import type { SymbolicName } from "./model/index.js";

export const OBJECT = "java/lang/Object";
export const CLASS_CONSTRUCTOR: SymbolicName = { name: "<clinit>", descriptor: "()V" };
export const DEFAULT_CONSTRUCTOR: SymbolicName = { name: "<init>", descriptor: "()V" };

/** Orders by code point, where JavaScript's own order is by 16-bit unit. */
export function compareText(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  let at = 0;
  while (at < shared && left.charCodeAt(at) === right.charCodeAt(at)) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

/** The text by which fields and methods are ordered. */
export function symbolicText({ name, descriptor }: SymbolicName): string {
  return `${name} ${descriptor}`;
}

export function isSameMember(left: SymbolicName, right: SymbolicName): boolean {
  return left.name === right.name && left.descriptor === right.descriptor;
}

/** Whether it can be one step of a class's name. So no step is `..`, and none is empty. */
export function isSimpleName(name: string): boolean {
  return /^[^.;[/]+$/.test(name);
}

/** The package and the simple name of such as `java/lang/Object`. */
export function splitName(name: string): [packageName: string, simpleName: string] {
  const slash = name.lastIndexOf("/");
  return [name.slice(0, Math.max(slash, 0)), name.slice(slash + 1)];
}
