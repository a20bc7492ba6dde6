// For code that sets bytes itself. A model may come from JSON, so the type is checked too.

export function isU8(value: number): boolean {
  return typeof value === "number" && (value & 0xff) === value;
}

export function isU16(value: number): boolean {
  return typeof value === "number" && (value & 0xffff) === value;
}
