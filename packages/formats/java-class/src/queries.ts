import type { Attribute, AttributeOf } from "./model/index.js";

/** The first attribute of a kind that a class, a member or a method's code has. */
export function findAttribute<Kind extends Attribute["kind"]>(
  { attributes }: { attributes: readonly Attribute[] },
  kind: Kind,
): AttributeOf<Kind> | undefined {
  return attributes.find((attribute): attribute is AttributeOf<Kind> => attribute.kind === kind);
}
