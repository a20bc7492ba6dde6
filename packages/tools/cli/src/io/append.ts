import { closeSync, fstatSync, ftruncateSync, openSync, writeFileSync } from "node:fs";
import { blame } from "../errors.js";
import { systemPath } from "./paths.js";

/** A file that grows by whole pieces, each of which is with the system before the next is made. */
export class GrowingFile {
  readonly #descriptor: number;
  #size = 0;
  #failure: { error: unknown } | undefined;

  constructor(private readonly path: string) {
    this.#descriptor = blame(path, () => openSync(systemPath(path), "w"));
  }

  /** After a piece that could not be written it takes no more, since that would hide the gap. */
  append(text: string): void {
    blame(this.path, () => {
      if (this.#failure) throw this.#failure.error;
      try {
        writeFileSync(this.#descriptor, text);
        this.#size += Buffer.byteLength(text);
      } catch (error) {
        this.#failure = { error };
        if (fstatSync(this.#descriptor).isFile()) ftruncateSync(this.#descriptor, this.#size);
        throw error;
      }
    });
  }

  close(): void {
    blame(this.path, () => closeSync(this.#descriptor));
  }
}
