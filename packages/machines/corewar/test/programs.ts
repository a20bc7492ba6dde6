import { readFileSync } from "node:fs";
import { Source } from "@vm/asm";
import { assemble } from "../src/index.js";

/** A champion whose statements are parted by ` | `. The first is on line 3. */
export const assemblyOf = (text, file = "a.s") =>
  assemble(new Source(`.name "a"\n.comment "b"\n${text.replaceAll(" | ", "\n")}`, file));

export const champion = (text) => assemblyOf(text).model;

export function example(name) {
  const bytes = readFileSync(new URL(`../examples/${name}.s`, import.meta.url));
  return assemble(new Source(bytes, `${name}.s`));
}

export const bomb = champion("ld %0, r2 | a: live %-1 | fork %:a | zjmp %:a");
