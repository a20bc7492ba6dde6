import type { NamedBytes } from "@vm/catalog";
import { fromBase64 } from "./parts/base64.js";

/** A system's example, as the build writes it. */
export interface Example {
  files: NamedBytes[];
  args?: string;
  options: Record<string, string>;
}

export async function fetchExample(system: string): Promise<Example> {
  const response = await fetch(`examples/${system}.json`);
  if (!response.ok) throw new Error(`There is no example of ${system}.`);
  const { files, ...rest } = (await response.json()) as Omit<Example, "files"> & {
    files: { name: string; base64: string }[];
  };
  return { ...rest, files: files.map(({ name, base64 }) => ({ name, bytes: fromBase64(base64) })) };
}
