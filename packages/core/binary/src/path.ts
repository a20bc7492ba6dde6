/** One step into a structure: a field's name or a list's index. */
export type PathStep = string | number;

/** The bytes that one field was read from. A structure's span comes before those inside it. */
export interface Span {
  /** The field's first byte, from the start of the input. */
  offset: number;
  /** The field's size in bytes. */
  length: number;
  /** The field's name, such as `methods[3].code`. */
  path: string;
  /** How the bytes were read, if they are one number or one text. */
  type?: SpanType;
  /** Present if that number has several bytes, with the least significant first. */
  littleEndian?: true;
}

/** A way to read bytes. Each has a method of its name in `Reader`. */
export type SpanType = `${"u" | "i"}${8 | 16 | 32 | 64}` | "f32" | "f64" | "latin1" | "utf8";

const STEPS_KEPT_AT_EACH_END = 12;

/** Joins steps as in `methods[3].code`. The middle of a very deep path is left out. */
export function formatPath(steps: readonly PathStep[]): string {
  const kept = STEPS_KEPT_AT_EACH_END;
  if (steps.length > 2 * kept) {
    return `${formatPath(steps.slice(0, kept))}…${formatPath(steps.slice(-kept))}`;
  }
  let path = "";
  for (const step of steps) {
    if (typeof step === "number") path += `[${step}]`;
    else path += path ? `.${step}` : step;
  }
  return path;
}
