import { fromHex, toHex } from "@vm/binary";
import type { Side } from "@vm/link";
import type { Entry, Recording, RecordingHeader } from "./entries.js";

// A recording is one JSON object a line: a header, and then the entries. Each line can be written
// as soon as it is known, so the file is whole whenever its writer is stopped.

const FORMAT = "vm-recording";
const VERSION = 1;

/** The keys that each type of entry may have, besides `time` and `type`. */
const KEYS: Record<Entry["type"], string[]> = {
  open: ["connection"],
  data: ["connection", "from", "bytes"],
  end: ["connection", "from", "reason"],
  close: ["connection"],
  stop: [],
};

type Fields = Partial<Record<string, unknown>>;

/** Why a recording cannot be read or replayed. */
export class RecordingError extends Error {
  override readonly name = "RecordingError";

  constructor(
    /** What is wrong: the message without its location. */
    readonly reason: string,
    /** The line, from 1, where one is at fault. */
    readonly line?: number,
  ) {
    super(line === undefined ? reason : `line ${line}: ${reason}`);
  }
}

/** A recording's first line, with its line feed. */
export function formatHeader({ system, options }: RecordingHeader): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, system, options })}\n`;
}

/** An entry's line, with its line feed. */
export function formatEntry(entry: Entry): string {
  const fields = entry.type === "data" ? { ...entry, bytes: toHex(entry.bytes) } : entry;
  return `${JSON.stringify(fields)}\n`;
}

/** Reads a recording's text. Throws a {@link RecordingError} for any line that is not right. */
export function readRecording(text: string): Recording {
  const reader = new LineReader();
  let header: RecordingHeader | undefined;
  const entries: Entry[] = [];
  for (const line of text.split("\n")) {
    reader.number++;
    if (line.trim() === "") continue;
    if (header) entries.push(reader.entry(line));
    else header = reader.header(line);
  }
  if (!header) throw new RecordingError("the recording is empty");
  return { ...header, entries };
}

/** Checks each line, by itself and against those before it. */
class LineReader {
  number = 0;
  #time = 0;
  #isStopped = false;
  #count = 0;
  /** For each open connection, the sides that have ended. */
  readonly #open = new Map<unknown, Set<Side>>();

  header(line: string): RecordingHeader {
    const fields = parseObject(line);
    if (fields?.format !== FORMAT) {
      this.#fail(`this is not a recording, which starts with {"format":"${FORMAT}"`);
    }
    const { version, system, options } = fields;
    if (typeof version === "number" && version > VERSION) {
      this.#fail(`the recording has version ${version}, and this release reads up to ${VERSION}`);
    }
    if (version !== VERSION) this.#expected("version", String(VERSION), version);
    this.#refuseOtherKeys(fields, ["format", "version", "system", "options"]);
    if (typeof system !== "string") this.#expected("system", "a text", system);
    if (!isOptions(options)) this.#expected("options", "an object of plain values", options);
    return { system, options };
  }

  entry(line: string): Entry {
    const fields = parseObject(line) ?? this.#fail("the line is cut short, or is no JSON object");
    if (this.#isStopped) this.#fail("the recording goes on after its stop");
    const type = this.#choice(fields, "type", Object.keys(KEYS) as Entry["type"][]);
    this.#refuseOtherKeys(fields, ["time", "type", ...KEYS[type]]);
    const time = this.#nextTime(fields);
    if (type === "stop") {
      this.#isStopped = true;
      return { time, type };
    }
    if (type === "open") {
      const connection = this.#choice(fields, "connection", [++this.#count]);
      this.#open.set(connection, new Set());
      return { time, type, connection };
    }
    const connection = fields.connection as number;
    const ended = this.#open.get(connection);
    if (!ended) this.#expected("connection", "the number of one that is open", connection);
    if (type === "close") {
      this.#open.delete(connection);
      return { time, type, connection };
    }
    const from = this.#choice<Side>(fields, "from", ["host", "device"]);
    if (ended.has(from)) this.#fail(`the ${from} has ended before this`);
    if (type === "data") return { time, type, connection, from, bytes: this.#bytes(fields) };
    ended.add(from);
    return { time, type, connection, from, ...this.#reason(fields) };
  }

  #nextTime({ time }: Fields): number {
    if (typeof time !== "number" || !Number.isFinite(time) || time < this.#time) {
      this.#expected("time", `a number from ${this.#time}`, time);
    }
    return (this.#time = time);
  }

  #reason({ reason }: Fields): { reason?: string } {
    if (reason === undefined) return {};
    return typeof reason === "string" ? { reason } : this.#expected("reason", "a text", reason);
  }

  #bytes({ bytes: digits }: Fields): Uint8Array {
    const bytes = typeof digits === "string" && digits !== "" ? fromHex(digits) : undefined;
    return bytes ?? this.#expected("bytes", "pairs of hexadecimal digits", digits);
  }

  #choice<Value>(fields: Fields, key: string, values: Value[]): Value {
    const value = fields[key] as Value;
    return values.includes(value) ? value : this.#expected(key, values.join(" or "), value);
  }

  #refuseOtherKeys(fields: Fields, keys: string[]): void {
    const other = Object.keys(fields).find((key) => !keys.includes(key));
    if (other !== undefined) this.#fail(`the line cannot have the key ${quote(other)}`);
  }

  #expected(key: string, what: string, found: unknown): never {
    this.#fail(`in ${key}: expected ${what}, found ${quote(found)}`);
  }

  #fail(reason: string): never {
    throw new RecordingError(reason, this.number);
  }
}

function parseObject(line: string): Fields | undefined {
  try {
    const value: unknown = JSON.parse(line.trim());
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isOptions(value: unknown): value is RecordingHeader["options"] {
  return isObject(value) && Object.values(value).every((each) => typeof each !== "object");
}

const LONGEST_QUOTE = 40;

function quote(value: unknown): string {
  if (value === undefined) return "nothing";
  if (isObject(value)) return "an object";
  if (Array.isArray(value)) return "an array";
  const text = JSON.stringify(value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}
