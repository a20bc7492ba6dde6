import type { NamedBytes } from "@vm/catalog";

/** A system's example, as the build writes it. */
export interface Example {
  files: NamedBytes[];
  args?: string;
  options: Record<string, string>;
}

export const fromBase64 = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

export async function fetchExample(system: string): Promise<Example> {
  const response = await fetch(`examples/${system}.json`);
  if (!response.ok) throw new Error(`There is no example of ${system}.`);
  const { files, ...rest } = (await response.json()) as Omit<Example, "files"> & {
    files: { name: string; base64: string }[];
  };
  return { ...rest, files: files.map(({ name, base64 }) => ({ name, bytes: fromBase64(base64) })) };
}
