import { identifyCapture, type NamedBytes } from "@vm/catalog";

/** The id of the protocol that a file is clearly a capture of. */
export async function guessCapture({ bytes }: NamedBytes): Promise<string | undefined> {
  return (await identifyCapture(bytes))?.id;
}
