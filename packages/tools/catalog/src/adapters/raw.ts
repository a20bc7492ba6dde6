import { countOf } from "@vm/asm";

/** What a summary says of a part that is kept as bytes. */
export function describeRaw({ data, damage }: { data: Uint8Array; damage?: unknown }): string {
  return `${countOf(data.length, "byte")}, ${damage ? "damaged, kept raw" : "not decoded"}`;
}
