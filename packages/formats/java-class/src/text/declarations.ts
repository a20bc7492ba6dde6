import type { Diagnostics } from "@vm/asm";
import { AccessFlags } from "../flags.js";
import type { Attribute, Member, RawAttribute } from "../model/index.js";
import type { StatedClass } from "./read-class.js";

/**
 * Finds the slips in declarations for which the JVM refuses a class. Exact text must give back
 * even such a class, so where the pool is stated they are only warnings.
 */
export function checkDeclarations(stated: StatedClass, diagnostics: Diagnostics): void {
  const { file, places, hasPool } = stated;
  const doubt = (member: Member, message: string): void =>
    diagnostics[hasPool ? "warning" : "error"](places.of(member), message);

  for (const [what, members] of [
    ["field", file.fields],
    ["method", file.methods],
  ] as const) {
    const seen = new Set<string>();
    for (const member of members) {
      const key = JSON.stringify([member.name, member.descriptor]);
      if (seen.has(key)) doubt(member, `an earlier ${what} has this name and descriptor`);
      seen.add(key);
    }
  }
  if (stated.hasSyntax && !hasPool) {
    const message = "any indexes in this attribute need the pool, which the source does not state";
    for (const raw of rawIn([file, ...file.fields, ...file.methods])) {
      if (raw.data.length > 1) diagnostics.warning(places.of(raw), message);
    }
  }
  for (const method of file.methods) {
    const isBodiless = (method.accessFlags & (AccessFlags.abstract | AccessFlags.native)) !== 0;
    const bodies = method.attributes.filter(
      (each) => (each.kind === "raw" ? each.name : each.kind) === "Code",
    );
    // The JVM pays no heed to the flags of a class's initializer.
    const expected = isBodiless && method.name !== "<clinit>" ? 0 : 1;
    if (bodies.length < expected)
      doubt(method, "a method needs code unless it is abstract or native");
    else if (bodies.length > 1) doubt(method, "a method has only one piece of code");
    else if (bodies.length > expected) doubt(method, "an abstract or native method has no code");
  }
}

function rawIn(owners: { attributes: Attribute[] }[]): RawAttribute[] {
  return owners
    .flatMap(({ attributes }) => attributes)
    .flatMap((attribute) => {
      if (attribute.kind === "Code") return rawIn([attribute]);
      if (attribute.kind === "Record") return rawIn(attribute.components);
      return attribute.kind === "raw" ? attribute : [];
    });
}
