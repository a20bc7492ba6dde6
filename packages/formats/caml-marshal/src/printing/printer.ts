import { Walk } from "../schema/walk.js";
import { TextBuffer } from "../text-buffer.js";
import type { Part } from "./parts.js";

/** The options of {@link formatAs} and {@link formatAsJson}. */
export interface PrintOptions {
  /** Longer text is cut here and ends with "…", and the rest is never printed. Default: 134,217,728. */
  maxLength?: number;
}

/** A shared part is printed at each of its places, so a small value can have a text without bounds. */
export const MAX_LENGTH = 2 ** 27;

/** Goes through a plain value without recursion, and knows which of its containers are open. */
export abstract class Printer {
  protected readonly walk = new Walk();
  protected readonly output = new TextBuffer();
  readonly #open = new Set<unknown>();

  constructor(protected readonly maxLength: number) {}

  print(root: Part): string {
    this.part(root);
    this.walk.run(() => this.room < 0);
    const text = this.output.toString();
    return this.room < 0 ? `${text.slice(0, this.maxLength)}…` : text;
  }

  protected get room(): number {
    return this.maxLength - this.output.length;
  }

  protected abstract part(part: Part): void;

  /** Whether a value is being printed inside itself. */
  protected isOpen(plain: unknown): boolean {
    return this.#open.has(plain);
  }

  /** Has each of a container's parts printed in turn, and then its end. */
  protected inside(
    plain: unknown,
    count: number,
    each: (index: number) => void,
    end: () => void,
  ): void {
    if (typeof plain === "object") this.#open.add(plain);
    this.walk.later(count + 1, (index) => {
      if (index < count) return each(index);
      this.#open.delete(plain);
      end();
    });
  }
}
