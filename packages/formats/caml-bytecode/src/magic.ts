import { decodeLatin1, type Writer } from "@vm/binary";
import type { CamlFile } from "./model.js";

export const MAGIC_SIZE = 12;
/** Before this version, which is that of OCaml 4.06, a typed tree's magic has another year. */
const FIRST_COMMON_TREE = 22;

const LETTERS = {
  executable: "X",
  object: "O",
  library: "A",
  interface: "I",
  "typed-tree": "T",
} as const;
const KINDS = /* @__PURE__ */ Object.keys(LETTERS) as Magic["kind"][];

/** What a magic says: the kind of a file or of the typed tree in one, and its version. */
interface Magic {
  kind: keyof typeof LETTERS;
  version: number;
}

/** Before the version 25, each kind counted by itself. */
const EARLY_RELEASES: Record<CamlFile["kind"], Partial<Record<number, string>>> = {
  executable: { 8: "3.08 to 4.01", 11: "4.02 to 4.06", 23: "4.07" },
  object: {
    6: "3.08 to 3.10",
    7: "3.11 to 4.01",
    10: "4.02",
    11: "4.03 to 4.05",
    22: "4.06",
    23: "4.07",
  },
  library: {
    7: "3.08 to 3.10",
    8: "3.11 to 4.01",
    11: "4.02",
    12: "4.03 to 4.05",
    22: "4.06",
    23: "4.07",
  },
  interface: {
    10: "3.08 to 3.10",
    11: "3.11",
    12: "3.12",
    14: "4.00",
    15: "4.01",
    17: "4.02",
    20: "4.03",
    21: "4.04 or 4.05",
    22: "4.06",
    23: "4.07",
    24: "4.07.1",
  },
};

/** The OCaml release that writes a file's magic, such as "4.14". Undefined if that is not known. */
export function releaseOf({
  kind,
  version,
}: Pick<CamlFile, "kind" | "version">): string | undefined {
  if (version < 25) return EARLY_RELEASES[kind][version];
  if (version <= 31) return `4.${String(version - 17).padStart(2, "0")}`;
  return version <= 35 ? `5.${version - 32}` : undefined;
}

export function magicAt(bytes: Uint8Array, offset: number): Magic | undefined {
  const text = decodeLatin1(bytes.subarray(Math.max(0, offset), offset + MAGIC_SIZE));
  const [, letter, digits] = /^Caml\d{4}(.)(\d{3})$/.exec(text) ?? [];
  const kind = KINDS.find((candidate) => LETTERS[candidate] === letter);
  const file = kind && { kind, version: Number(digits) };
  return file && magicOf(file) === text ? file : undefined;
}

function magicOf({ kind, version }: Magic): string {
  const year = kind === "typed-tree" && version < FIRST_COMMON_TREE ? 2012 : 1999;
  return `Caml${year}${LETTERS[kind]}${String(version).padStart(3, "0")}`;
}

export function writeMagic(writer: Writer, { kind, version }: Magic): void {
  writer.choice(KINDS, kind, "kind");
  if (!/^\d{1,3}$/.test(String(version))) writer.expected("0 to 999", version, "version");
  writer.latin1(magicOf({ kind, version }));
}
