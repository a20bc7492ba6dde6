import { Source, isText, type Diagnostic } from "@vm/asm";
import { equalBytes } from "@vm/binary";
import { assemble, ServeError, type AssembleOptions } from "@vm/violet-vm";
import { description } from "../system.js";
import { readPlainFile, readSoundBeside } from "./read.js";

/** How the files of a server are read. `id` and `transition` are for those that are sources. */
export interface ReadOptions extends Pick<AssembleOptions, "id" | "transition"> {
  /** Gives a file that is served, or throws to say why not. Default: it comes from the disk. */
  readFile?: (path: string) => Uint8Array;
  /** Gives a file that a source names. Default: from `audio` beside it, or else its own folder. */
  readSound?: (name: string, sourcePath: string) => Uint8Array;
}

/** One reading of a file, and its bytes or why there were none. */
interface Reading {
  read: () => Uint8Array;
  result: Uint8Array | string;
}

/**
 * A source, frame or response, which knows when it or one of its sounds has changed. It compares
 * content, since the file system's notices miss a file that an editor replaces, or one on a share.
 */
export class ServedFile {
  #readings: Reading[] = [];

  constructor(
    readonly path: string,
    private readonly options: ReadOptions,
  ) {}

  /** Whether {@link load} would now read anything else than it did the last time. */
  hasChanged(): boolean {
    return this.#readings.some(({ read, result }) => {
      try {
        const bytes = read();
        return typeof result === "string" || !equalBytes(bytes, result);
      } catch (error) {
        return reasonOf(error) !== result;
      }
    });
  }

  /** Reads it, and assembles it if it is a source. Throws a `ServeError`. */
  load(): { bytes: Uint8Array; warnings: Diagnostic[] } {
    const { path } = this;
    const { id, transition, readFile = readPlainFile, readSound = readSoundBeside } = this.options;
    this.#readings = [];
    try {
      const bytes = this.#track(() => readFile(path));
      if (bytes.length === 0) throw new ServeError(path, "the file is empty");
      if (!isSource(path, bytes)) return { bytes, warnings: [] };
      return assemble(new Source(bytes, path), {
        id,
        transition,
        readFile: (name) => this.#track(() => readSound(name, path)),
      });
    } catch (cause) {
      throw cause instanceof ServeError ? cause : new ServeError(path, reasonOf(cause), { cause });
    }
  }

  #track(read: () => Uint8Array): Uint8Array {
    try {
      const result = read();
      this.#readings.push({ read, result });
      return result;
    } catch (error) {
      this.#readings.push({ read, result: reasonOf(error) });
      throw error;
    }
  }
}

function isSource(path: string, bytes: Uint8Array): boolean {
  if (description.hasMagic?.(bytes) || /\.(frame|bin)$/i.test(path)) return false;
  if (/\.vasm$/i.test(path)) return true;
  // A file such as a PDF starts as text, and would get an error for each of its lines.
  return isText(bytes) && (!bytes.includes(0) || description.resembles?.(bytes) === true);
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
