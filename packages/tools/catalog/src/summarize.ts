import type { Adapter, Input, ReadOptions, Summary } from "./adapter.js";
import { InputError } from "./errors.js";

/** Reads all of a binary or source file, and says what matters most in it. */
export function summarize(
  { format, language }: Adapter,
  input: Input,
  limits: ReadOptions = {},
): Summary {
  if (input.isSource && language) return language.summarize(input);
  if (format) return format.summarize(format.decode(input.bytes, limits));
  throw new InputError("the system has no files to read");
}
