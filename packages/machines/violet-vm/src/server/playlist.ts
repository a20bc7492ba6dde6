import { DecodeError, EncodeError, equalBytes } from "@vm/binary";
import { OptionError } from "@vm/machine";
import { encode } from "../encode.js";
import { responseOf, type Program } from "../machine/options.js";
import { framesOf, type Frame, type VioletResponse } from "../model.js";
import { readSent, ServeError, type RabbitNews } from "./news.js";
import { MAX_RABBITS, SERIAL, type Poll } from "./poll.js";

/** One answer of a {@link Playlist}. */
export interface PlaylistFile {
  /** What news and errors call it. */
  name: string;
  /** A response or a frame. */
  program: Program;
  /** The MAC address of the one rabbit that it is for. Default: all that have no file of their own. */
  serial?: string;
}

interface Entry {
  name: string;
  serial: string | undefined;
  response: VioletResponse;
  /** A rabbit keeps only the last frame of a response. */
  frame: Frame | undefined;
}

/** How far a rabbit has come. */
interface Progress {
  /** The index of the entry from which its next answer is looked for. */
  next: number;
  /** The index of the last entry with a frame that it was given. */
  given?: number;
  /** The frame that its last poll named. */
  running?: number;
}

/**
 * Gives each rabbit its files in order, one at each poll, and then keeps it on the last frame.
 * A rabbit that is new gets them whatever it runs, since another program may have the same id.
 */
export class Playlist {
  #entries: Entry[];
  /** By serial, the one that has been silent for longest first. */
  readonly #rabbits = new Map<string, Progress>();
  readonly #report: (news: RabbitNews) => void;

  /** A file that no rabbit could use throws a `ServeError`, and a bad serial an `OptionError`. */
  constructor(files: readonly PlaylistFile[], onNews?: (news: RabbitNews) => void) {
    this.#entries = checkTurns(files.map(toEntry));
    this.#report = onNews ?? (() => undefined);
  }

  /**
   * Gives the file at an index other content. If that differs, each rabbit that has had the file
   * goes on from it again. If this throws, nothing has changed.
   */
  replace(index: number, program: Program): void {
    if (!(index in this.#entries)) throw new RangeError(`there is no file ${index}`);
    const old = this.#entries[index];
    const entry = toEntry({ name: old.name, serial: old.serial, program });
    if (equalBytes(encode(entry.response), encode(old.response))) return;
    this.#entries = checkTurns(this.#entries.map((each) => (each === old ? entry : each)));
    for (const [serial, progress] of this.#rabbits) {
      if (this.#ownerFor(serial) === entry.serial && progress.next > index) rewind(progress, index);
    }
  }

  /** What to tell a rabbit now, as `createHandler` takes it. Undefined if it has all that it needs. */
  readonly respond = (poll: Poll): VioletResponse | undefined => {
    const { serial } = poll;
    const progress = this.#progressOf(serial);
    const isNew = progress.running === undefined;
    this.#hear(poll, progress);

    const owner = this.#ownerFor(serial);
    const findNext = (): number =>
      this.#entries.findIndex((entry, index) => index >= progress.next && entry.serial === owner);
    const held = progress.given === undefined ? undefined : this.#entries[progress.given].frame;
    if (held && poll.running !== held.id && poll.waiting !== held.id) {
      // A rabbit with no frame has been switched on again. Any other has missed an answer.
      rewind(progress, poll.running === 0 ? 0 : (progress.given ?? 0));
    } else if (!held && poll.state === 0 && findNext() < 0) {
      rewind(progress, 0);
    } else if (held?.transition === 0 && poll.running !== held.id) {
      // Another frame would take the place of the one that waits.
      if (findNext() < 0 || this.#entries[findNext()].frame) return undefined;
    }

    const index = findNext();
    if (index >= 0) return this.#give(serial, progress, index);
    if (isNew) this.#report({ type: "unserved", serial });
    return undefined;
  };

  #give(serial: string, progress: Progress, index: number): VioletResponse {
    const { name, response, frame } = this.#entries[index];
    progress.next = index + 1;
    if (frame) progress.given = index;
    const isQueued = frame?.transition === 0 && progress.running !== 0;
    this.#report({
      type: "given",
      serial,
      file: name,
      ...(frame && { frame: frame.id, isQueued }),
    });
    return response;
  }

  #hear({ serial, running, sent, subject }: Poll, progress: Progress): void {
    if (running !== progress.running) this.#report({ type: "running", serial, frame: running });
    progress.running = running;
    if (sent === undefined) return;
    const meaning = readSent(sent);
    const frame = subject || running;
    this.#report({ type: "sent", serial, value: sent, frame, ...(meaning && { meaning }) });
  }

  /** The `serial` of the entries that a rabbit gets. */
  #ownerFor(serial: string): string | undefined {
    return this.#entries.some((entry) => entry.serial === serial) ? serial : undefined;
  }

  #progressOf(serial: string): Progress {
    const progress = this.#rabbits.get(serial) ?? { next: 0 };
    this.#rabbits.delete(serial);
    this.#rabbits.set(serial, progress);
    const [oldest] = this.#rabbits.keys();
    if (this.#rabbits.size > MAX_RABBITS) this.#rabbits.delete(oldest);
    return progress;
  }
}

function rewind(progress: Progress, index: number): void {
  progress.next = index;
  if (progress.given !== undefined && progress.given >= index) progress.given = undefined;
}

function toEntry({ name, program, serial }: PlaylistFile): Entry {
  let response: VioletResponse;
  try {
    response = { operations: responseOf(program).operations };
  } catch (cause) {
    if (!(cause instanceof DecodeError || cause instanceof EncodeError)) throw cause;
    throw new ServeError(name, cause.message, { cause });
  }
  const frame = framesOf(response).at(-1);
  if (frame?.id === 0) throw new ServeError(name, "a rabbit takes id 0 for no frame");
  return { name, serial: serial === undefined ? serial : readSerial(serial), response, frame };
}

/** A MAC address as a poll has it, from any of the ways in which a label or a router shows it. */
function readSerial(text: string): string {
  const digits = text.replace(/[:.-]/g, "");
  if (SERIAL.test(digits)) return digits.toUpperCase();
  throw new OptionError(`a rabbit's serial must be 12 hexadecimal digits, but is "${text}"`);
}

/** A poll names frames by id alone, so with one id it could not show that a turn has come. */
function checkTurns(entries: Entry[]): Entry[] {
  const previous = new Map<string | undefined, Entry>();
  for (const entry of entries) {
    const { name, serial, frame } = entry;
    if (!frame) continue;
    const before = previous.get(serial);
    if (frame.transition === 0 && before?.frame?.id === frame.id) {
      const reason = `its frame waits for that of ${before.name}, so it needs an id other than ${frame.id}`;
      throw new ServeError(name, reason);
    }
    previous.set(serial, entry);
  }
  return entries;
}
