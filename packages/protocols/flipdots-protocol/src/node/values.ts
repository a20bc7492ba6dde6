import { EncodeError, type Definition, type Property } from "@vm/flipdots-protocol";

/** Whether a value is of a property's type. */
export function fits(property: Property, value: unknown): boolean {
  const isNumber = typeof value === "number";
  return typeof value === typeof property.value && (!isNumber || Number.isFinite(value));
}

/** The property of that name. Throws an `EncodeError` unless there is one that can hold the value. */
export function checkValue({ properties }: Definition, name: string, value: unknown): Property {
  const property = properties.find((candidate) => candidate.name === name);
  if (!property) throw new EncodeError(name, "the app has no such property");
  if (fits(property, value)) return property;
  throw new EncodeError(
    name,
    `expected a ${typeof property.value}, found ${JSON.stringify(value)}`,
  );
}
