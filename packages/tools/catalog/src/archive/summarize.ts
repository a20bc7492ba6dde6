import { countOf } from "@vm/asm";
import type { NamedBytes, Summary } from "../adapter.js";
import { identify } from "../identify.js";
import { identifyArchive } from "./kind.js";
import { unpack, type ArchivedFile, type UnpackOptions } from "./unpack.js";

const OTHER = "other";

/** Says what kind an archive is of, and lists its files, each with its system. None is decoded. */
export function summarizeArchive(archive: NamedBytes, options?: UnpackOptions): Summary {
  const counts = new Map<string, number>();
  let damaged = 0;
  const rows = Array.from(unpack(archive, options), (file) => {
    const subject = subjectOf(file);
    counts.set(subject, (counts.get(subject) ?? 0) + 1);
    if (file.damage) damaged++;
    const size = (file.isRaw ?? file.passedOver) ? "" : countOf(file.bytes.length, "byte");
    return [file.path, size, subject, (file.damage ?? file.passedOver)?.message ?? ""];
  });
  const contents = [...counts]
    .sort(([a, many], [b, more]) => Number(a === OTHER) - Number(b === OTHER) || more - many)
    .map(([subject, count]) => `${count} ${subject}`);
  const total = `${identifyArchive(archive) ?? "zip"}, ${countOf(rows.length, "file")}${damaged > 0 ? ` (${damaged} damaged)` : ""}`;
  return {
    headline: rows.length > 0 ? `${total}: ${contents.join(", ")}` : total,
    fields: [],
    tables: [{ title: "files", rows }],
  };
}

function subjectOf({ name, bytes, isRaw }: ArchivedFile): string {
  const system = isRaw ? undefined : identify(bytes, name);
  return system?.id ?? (name.endsWith(".erl") ? "Erlang source" : OTHER);
}
