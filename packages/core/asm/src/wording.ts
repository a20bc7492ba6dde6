/** A count with its noun, such as "1 argument" or "no labels". */
export function countOf(count: number, noun: string): string {
  return `${count || "no"} ${noun}${count === 1 ? "" : "s"}`;
}
