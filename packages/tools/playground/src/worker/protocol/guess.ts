import type { NamedBytes } from "@vm/catalog";

/** The id of the protocol that a file is clearly a capture of. */
export function guessCapture(file: NamedBytes): Promise<string | undefined> {
  return Promise.resolve(/^(.+)\.capture$/.exec(file.name)?.[1]);
}
