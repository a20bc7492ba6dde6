import { formatDiagnostic, type Diagnostic } from "@vm/asm";
import { hexOf } from "../model.js";

/** What a value of `send` means in Violet's own programs. {@link readSent} returns one. */
export type SentMeaning =
  | { type: "double-click" | "played" | "replay" | "long-click" | "pause" }
  | { type: "ears"; left: number; right: number };

/** What a rabbit has told its server, or has been told. */
export type RabbitNews = { serial: string } & (
  | /** Its first poll, or one that names another frame than the last did. 0 is no frame. */
    { type: "running"; frame: number }
    /** It was answered with a file. The frame may be one that waits its turn. */
  | { type: "given"; file: string; frame?: number; isQueued?: boolean }
  /** Its program has given a value to `send`. */
  | { type: "sent"; value: number; frame: number; meaning?: SentMeaning }
  /** No file is for it. */
  | { type: "unserved" }
);

/** What has happened to a file that is served. */
export type FileNews = { file: string } & (
  | { type: "changed" }
  | { type: "warning"; warning: Diagnostic }
  /** Its last good version is still served. */
  | { type: "broken"; error: ServeError }
);

/** A request that is no rabbit's poll. */
export interface Refusal {
  /** Its kind. */
  type: "refused";
  /** The path that was asked for. */
  path: string;
  /** The status of the answer. */
  status: number;
  /** The text of the answer. */
  reason: string;
}

/** All that a server reports. */
export type News = RabbitNews | FileNews | Refusal;

/** Says which file cannot be served. Its `cause` is the error of reading it, if there was one. */
export class ServeError extends Error {
  override readonly name = "ServeError";

  constructor(
    /** The file's name. */
    readonly file: string,
    /** Why it cannot be served. */
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    // The errors of a source already start with its name.
    super(reason.startsWith(`${file}:`) ? reason : `${file}: ${reason}`, options);
  }
}

/** The meanings of the values from 1 on. */
const SIGNALS = ["double-click", "played", "replay", "long-click", "pause"] as const;
const EARS_FLAG = 0x8000;
const EAR_MASK = 0x7f;
const LAST_HOLE = 16;

/** What Violet's programs mean by a value of `send`. Undefined for one that they never send. */
export function readSent(value: number): SentMeaning | undefined {
  if (value >= 1 && value <= SIGNALS.length) return { type: SIGNALS[value - 1] };
  const [left, right] = [(value >> 8) & EAR_MASK, value & 0xff];
  const isEars = (value & EARS_FLAG) !== 0 && left <= LAST_HOLE && right <= LAST_HOLE;
  return isEars ? { type: "ears", left, right } : undefined;
}

/** News as text for a person. */
export function formatNews(news: News): string {
  switch (news.type) {
    case "running":
      return `${news.serial} runs ${news.frame === 0 ? "no frame" : `frame ${news.frame}`}`;
    case "given": {
      const frame = news.frame === undefined ? "" : `, frame ${news.frame}`;
      const turn = news.isQueued ? ", which waits its turn" : "";
      return `${news.serial} is given ${news.file}${frame}${turn}`;
    }
    case "sent":
      return `${news.serial} sends 0x${hexOf(news.value, 4)}${formatMeaning(news.meaning)}`;
    case "unserved":
      return `${news.serial} has no file`;
    case "changed":
      return `${news.file} is read again`;
    case "warning":
      return formatDiagnostic(news.warning);
    case "broken":
      return `${news.error.message}\n${news.file}: its last good version is still served`;
    case "refused":
      return `${news.path} is refused with ${news.status}: ${news.reason}`;
  }
}

function formatMeaning(meaning: SentMeaning | undefined): string {
  if (!meaning) return "";
  if (meaning.type === "ears") return ` (left ear at ${meaning.left}, right at ${meaning.right})`;
  return ` (${meaning.type.replace("-", " ")})`;
}
