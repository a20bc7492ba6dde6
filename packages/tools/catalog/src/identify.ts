import { isText } from "@vm/asm";
import { toBytes, type BytesLike } from "@vm/binary";
import { isAppleDouble } from "./archive/apple-double.js";
import { SYSTEMS, type System } from "./systems.js";

/** Many kinds of file have these endings, so they tell no system by themselves. */
const COMMON_EXTENSIONS = [".s", ".asm", ".bin", ".hex", ".txt", ".wav"];
/** A system's binary files share these endings with text: an NXT's melodies, with R Markdown. */
const TEXT_EXTENSIONS = [".rmd"];

/**
 * The system that a file is for: by its signature, else its name, else the look of its content.
 * Where systems share a file's ending, the content decides among them.
 */
export function identify(input: BytesLike, name = ""): System | undefined {
  const bytes = toBytes(input);
  if (isAppleDouble({ name, bytes })) return undefined;
  const signed = SYSTEMS.find((system) => system.hasMagic?.(bytes));
  if (signed) return signed;
  const named = SYSTEMS.filter((system) =>
    endsWith(name, [...system.extensions, ...system.sourceExtensions]),
  );
  const isCommon =
    endsWith(name, COMMON_EXTENSIONS) || (endsWith(name, TEXT_EXTENSIONS) && isText(bytes));
  if (named.length === 1 && !isCommon) return named[0];
  return [...new Set([...named, ...SYSTEMS])].find((system) => system.resembles?.(bytes));
}

/** Whether a file of a system is in its text form. */
export function isSource(system: System, input: BytesLike, name = ""): boolean {
  const bytes = toBytes(input);
  if (system.sourceExtensions.length === 0 || system.hasMagic?.(bytes)) return false;
  if (endsWith(name, [...system.extensions, ".bin"])) return false;
  return endsWith(name, system.sourceExtensions) || (isText(bytes) && !system.isCompiled?.(bytes));
}

function endsWith(name: string, extensions: readonly string[]): boolean {
  return extensions.some((extension) => name.toLowerCase().endsWith(extension));
}
