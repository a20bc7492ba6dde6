import { decodeLatin1, DecodeError, Reader } from "@vm/binary";
import { isGzip, readGzip } from "@vm/compression";
import type { SystemDescription } from "@vm/binary";

const LARGEST_GUESS = 16 * 2 ** 20;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "beam",
  name: "BEAM",
  description: "Compiled Erlang, Elixir and Gleam modules",
  package: "@vm/beam-reader",
  extensions: [".beam"],
  sourceExtensions: [],
  capabilities: ["inspect", "pack", "verify", "disasm", "strip", "diff"],
  targets: [],
  options: [
    {
      name: "keep",
      commands: ["strip"],
      kind: "texts",
      description: "also keep the chunk with this id, such as Attr or Docs; may be repeated",
    },
    {
      name: "maxInflatedSize",
      commands: ["strip"],
      kind: "integer",
      description: "how many bytes the files of an archive may inflate to",
    },
  ],
  hasMagic,
  resembles: (bytes) => isGzip(bytes) && holdsModule(bytes),
};

function hasMagic(bytes: Uint8Array): boolean {
  return /^FOR1.{4}BEAM/s.test(decodeLatin1(bytes.subarray(0, 12)));
}

function holdsModule(gzipped: Uint8Array): boolean {
  try {
    return hasMagic(readGzip(new Reader(gzipped), { limit: LARGEST_GUESS }));
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
}
