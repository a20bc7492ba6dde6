import type { HostPort } from "@vm/machine";
import { formatEvent, type RabbitEvent } from "./events.js";

const MAX_HELD_TEXT = 2 ** 14;
/** A program that never stops still has its lines written after so many instructions. */
const MAX_HELD_STEPS = 100_000;

/** Writes events to the host as lines, many at once, since a write costs more than a step does. */
export class Transcript {
  readonly #encoder = new TextEncoder();
  #text = "";
  #age = 0;

  constructor(private readonly port: HostPort) {}

  add(event: RabbitEvent): void {
    if (this.port.wantsOutput) this.#text += `${formatEvent(event)}\n`;
  }

  /** Notes that instructions have run, and writes if enough has gathered. */
  pass(steps: number): void {
    this.#age += steps;
    if (this.#age >= MAX_HELD_STEPS || this.#text.length >= MAX_HELD_TEXT) this.flush();
  }

  flush(): void {
    const text = this.#text;
    this.#text = "";
    this.#age = 0;
    if (text !== "") this.port.write(this.#encoder.encode(text));
  }
}
