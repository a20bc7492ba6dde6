import { Diagnostics, Source, type SourceInput } from "@vm/asm";
import { parseLines, stringify } from "dot-properties";
import { toValue, type Definition, type Value } from "./definition.js";

/** The values of a FlipApp's properties, by name. */
export type Values = Record<string, Value>;

/**
 * Reads Java's `.properties` format. With a definition, each value has its property's type, and one
 * that cannot is a `SourceError`. Keys that it does not define, such as `uid`, stay text.
 */
export function parseProperties(input: SourceInput, definition?: Definition): Values {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const types = new Map(definition?.properties.map(({ name, type }) => [name, type]));
  const entries: [string, Value][] = [];
  for (const node of parseLines(source.text, true)) {
    if (node.type !== "PAIR") continue;
    const {
      key,
      value: text,
      range,
    } = node as unknown as { key: string; value: string; range: number[] };
    const value = toValue(types.get(key) ?? "text", text);
    if (value !== undefined) entries.push([key, value]);
    else
      diagnostics.error(
        { offset: range[2], length: range[3] - range[2] },
        `"${key}" must be a ${types.get(key) ?? ""}`,
      );
  }
  diagnostics.finish();
  return Object.fromEntries(entries);
}

/** Writes one line for each value. It is ASCII, so that Java reads it right in any encoding. */
export function formatProperties(values: Values): string {
  const pairs = Object.entries(values).map(([key, value]) => [key, String(value)]);
  const text = pairs
    .map((pair) => `${stringify([pair], { keySep: "=", lineWidth: null })}\n`)
    .join("");
  return text.replace(
    /[^\n -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The default of each property. */
export function defaultsOf({ properties }: Definition): Values {
  return Object.fromEntries(properties.map(({ name, value }) => [name, value]));
}
