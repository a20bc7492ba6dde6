import { decodeUtf8, Reader } from "@vm/binary";
import type { NamedBytes, System } from "@vm/catalog";
import { readZlib, zlib } from "@vm/compression";
import { fromBase64, toBase64 } from "../parts/base64.js";
import { encodeText } from "../parts/format.js";
import { textOf } from "../parts/options.js";
import { freeName } from "./arrange.js";
import { createSheet, fileOptions, type Job, type Mark, type Role, type Sheet } from "./sheets.js";

/** In version 1 every file is a program in `text`, and an option that takes a file holds its text. */
interface Packed extends Pick<Job, "args" | "options"> {
  files: { name: string; text?: string; base64?: string; role?: Role; marks?: Mark[] }[];
}

const VERSION = 2;
const MAX_SIZE = 4 * 2 ** 20;
/** Chromium opens no longer address. */
const MAX_LENGTH = 2_000_000;

/** The part of an address from `#` on. A browser sends that to no server. */
export function toLink({ system, sheets, args, options }: Job): string {
  const files = sheets
    .filter(({ role }) => role !== "removed")
    .map(({ name, bytes, role, marks }) => {
      const text = decodeUtf8(bytes, 0, bytes.length);
      return {
        name,
        role,
        marks,
        ...(text === undefined ? { base64: toBase64(bytes) } : { text }),
      };
    });
  const json = encodeText(JSON.stringify({ files, args, options } satisfies Packed));
  const data = json.length > MAX_SIZE ? undefined : toBase64(zlib(json));
  if (data === undefined || data.length > MAX_LENGTH)
    throw new Error("These files are too large for a link. Save them, and share them that way.");
  const safe = data.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#/run/${system}?v=${VERSION}&p=${safe}`;
}

/** The job in a link's query. Undefined if it holds none. */
export function fromLink(system: System, query: URLSearchParams): Job | undefined {
  const [version, data] = [query.get("v"), query.get("p")];
  if (data === null) return undefined;
  if (version !== "1" && version !== String(VERSION)) {
    throw new Error(
      `This link has version ${version ?? "none"}, and this playground reads up to version ${VERSION}.`,
    );
  }
  try {
    const { files, args, options } = unpack(data);
    const sheets = files.map(({ name, text = "", base64, role = "program", marks }) =>
      createSheet({ name, bytes: base64 ? fromBase64(base64) : encodeText(text) }, role, marks),
    );
    return jobOf(system, sheets, args, options);
  } catch (cause) {
    throw new Error("This link is damaged, or was cut short.", { cause });
  }
}

/** Gives each file a name of its own, and makes a file of each option that holds a file's text. */
export function jobOf(system: System, given: Sheet[], args: string, texts: Job["options"]): Job {
  const taking = fileOptions(system, "input").map(({ name }) => name);
  const fileOf = (name: string): NamedBytes => ({ name, bytes: encodeText(texts[name]) });
  const extra = taking
    .filter((name) => textOf(texts, name).trim())
    .map((name) => createSheet(fileOf(name), `--${name}`));
  const sheets: Sheet[] = [];
  let room = system.maxInputs ?? 1;
  for (const sheet of [...given, ...extra]) {
    const role = sheet.role === "program" && room-- <= 0 ? "spare" : sheet.role;
    sheets.push({ ...sheet, role, name: freeName(sheets, sheet.name) });
  }
  const options = Object.entries(texts).filter(([name]) => !taking.includes(name));
  return { system: system.id, sheets, args, options: Object.fromEntries(options) };
}

function unpack(data: string): Packed {
  const compressed = fromBase64(data.replaceAll("-", "+").replaceAll("_", "/"));
  const json = readZlib(new Reader(compressed), { limit: MAX_SIZE });
  const packed = JSON.parse(new TextDecoder().decode(json)) as Packed;
  const { files, args, options } = packed;
  const marks = files.flatMap((file) => file.marks ?? []);
  const texts: unknown[] = [
    args,
    files[0].name,
    ...files.flatMap(({ name, text, base64, role = "" }) => [name, text ?? base64, role]),
    ...marks.map(({ condition = "" }) => condition),
    ...Object.values(options),
  ];
  const areLines = marks.every(({ line }) => Number.isSafeInteger(line) && line > 0);
  if (areLines && texts.every((text) => typeof text === "string")) return packed;
  throw new TypeError("a field has the wrong type");
}
