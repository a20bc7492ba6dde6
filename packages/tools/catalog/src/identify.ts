import type { System } from "./system.js";
import { SYSTEMS } from "./systems/index.js";
import { isText } from "./text.js";

/** The system that a file is for: by its signature, else its name, else the look of its content. */
export function identify(bytes: Uint8Array, name = ""): System | undefined {
  return (
    SYSTEMS.find((system) => system.hasMagic?.(bytes)) ??
    SYSTEMS.find((system) => endsWith(name, [...system.extensions, ...system.sourceExtensions])) ??
    SYSTEMS.find((system) => system.resembles?.(bytes))
  );
}

/** Whether a file of a system is in its text form. */
export function isSource(system: System, bytes: Uint8Array, name = ""): boolean {
  if (system.sourceExtensions.length === 0 || system.hasMagic?.(bytes)) return false;
  if (endsWith(name, [...system.extensions, ".bin"])) return false;
  return endsWith(name, system.sourceExtensions) || isText(bytes);
}

function endsWith(name: string, extensions: readonly string[]): boolean {
  return extensions.some((extension) => name.toLowerCase().endsWith(extension));
}
