import { hexOf } from "../model.js";

/** What a rabbit tells its server each time that it asks for news. */
export interface Poll {
  /** `sn`: its MAC address, as 12 hexadecimal digits in upper case. */
  serial: string;
  /** `ex`: an extension of the serial. */
  extension?: string;
  /** `v`: 12, 14 or 20. */
  firmware?: number;
  /** `st`: 0 until a server has answered it since it was switched on. */
  state?: number;
  /** `tc`: the id of the running frame, or 0. */
  running: number;
  /** `tn`: the id of the waiting frame. */
  waiting?: number;
  /** `sd`: the value that the program has given to `send`. */
  sent?: number;
  /** `ts`: the id of the frame that the value concerns. */
  subject?: number;
}

/** Thrown for a query that no rabbit would send, or an HTTP status that none would take. */
export class PollError extends Error {
  override readonly name = "PollError";
}

export const POLL_PATH = "/vl/FR/p3.jsp";
export const SERIAL = /^[\da-f]{12}$/i;
/** How many rabbits a server remembers. One that it forgets is only sent its frame again. */
export const MAX_RABBITS = 10_000;

/** The numbers of a query in the firmware's order, each with its radix and digits. */
const NUMBERS = [
  ["v", "firmware", 10, 2],
  ["st", "state", 16, 2],
  ["ts", "subject", 16, 8],
  ["sd", "sent", 16, 4],
  ["tc", "running", 16, 8],
  ["tn", "waiting", 16, 8],
] as const;

/** The path and query of a poll. */
export function formatPoll(poll: Poll): string {
  const query = new URLSearchParams({ sn: poll.serial });
  if (poll.extension !== undefined) query.set("ex", poll.extension);
  for (const [key, field, radix, digits] of NUMBERS) {
    const value = poll[field];
    if (value === undefined) continue;
    query.set(key, radix === 16 ? hexOf(value, digits).toUpperCase() : String(value));
  }
  return `${POLL_PATH}?${query.toString()}`;
}

/** Reads the query of a poll. A bad one throws a {@link PollError}. */
export function parsePoll(query: URLSearchParams): Poll {
  const serial = query.get("sn") ?? "";
  if (!SERIAL.test(serial)) throw new PollError("sn must be 12 hexadecimal digits");
  const poll: Poll = { serial: serial.toUpperCase(), running: 0 };
  const extension = query.get("ex");
  if (extension !== null) poll.extension = extension;
  for (const [key, field, radix, digits] of NUMBERS) {
    const text = query.get(key);
    if (text === null) continue;
    if (text.length > digits || !(radix === 16 ? /^[\da-f]+$/i : /^\d+$/).test(text)) {
      const kind = radix === 16 ? "hexadecimal" : "decimal";
      throw new PollError(`${key} must be 1 to ${digits} ${kind} digits`);
    }
    poll[field] = parseInt(text, radix);
  }
  return poll;
}
