import type { Attribute, AttributeOf, DecodedCode, DecodedMethod } from "./model/index.js";

/** The body of a method that was decoded with its instructions. */
export function findAttribute(method: DecodedMethod, kind: "Code"): DecodedCode | undefined;
/** The first attribute of a kind that a class, a member or a method's code has. */
export function findAttribute<Kind extends Attribute["kind"]>(
  holder: { attributes: readonly Attribute[] },
  kind: Kind,
): AttributeOf<Kind> | undefined;
export function findAttribute(
  { attributes }: { attributes: readonly Attribute[] },
  kind: Attribute["kind"],
): Attribute | undefined {
  return attributes.find((attribute) => attribute.kind === kind);
}
