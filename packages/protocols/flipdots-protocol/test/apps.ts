import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { zipSync } from "fflate";

export const BAR = "org.example.bar";
export const barFolder = fileURLToPath(new URL("../examples/bar", import.meta.url));
export const definition = readFileSync(`${barFolder}/def.yml`, "utf8");
export const program = readFileSync(`${barFolder}/main.mjs`, "utf8");

export function zipOf(files) {
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]);
  return zipSync(Object.fromEntries(entries));
}

/** The example as an archive, with some files added or replaced. */
export const barWith = (files) => zipOf({ "def.yml": definition, "main.mjs": program, ...files });
