import { describeIgnored, type Simulation } from "@vm/catalog";
import type { Ignored } from "@vm/link";
import { oneLine } from "../errors.js";
import type { OutputStream } from "../io/streams.js";
import { Screen } from "./screen.js";

const REDRAW_MILLISECONDS = 100;
/** A host that repeats one mistake would otherwise fill a log. */
const MOST_REASONS_PRINTED = 100;
const REASONS_ON_SCREEN = 5;

/** Tells a person of a simulated device: why it does not obey, and on a screen its state too. */
export class DeviceView {
  #screen: Screen | undefined;
  readonly #timer: NodeJS.Timeout;
  #reasons: string[] = [];
  #count = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly stream: OutputStream,
    hasScreen: boolean,
  ) {
    this.#screen = hasScreen ? new Screen(stream) : undefined;
    this.#timer = setInterval(() => this.#draw(), REDRAW_MILLISECONDS).unref();
    simulation.onIgnored((ignored) => this.#showReason(ignored));
  }

  /** Prints lines that stay. */
  say(text: string): void {
    this.stream.line(text);
    this.moveOn();
  }

  /** Leaves all that the terminal shows as it is, and draws below it from now on. */
  moveOn(): void {
    this.#screen &&= new Screen(this.stream);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#draw();
    if (this.#count > MOST_REASONS_PRINTED)
      this.say(`${this.#count} in all were ignored or refused`);
  }

  #showReason(ignored: Ignored): void {
    const reason = `${++this.#count}. ${describeIgnored(ignored)}`;
    if (this.#screen) this.#reasons = [...this.#reasons, reason].slice(-REASONS_ON_SCREEN);
    else if (this.#count <= MOST_REASONS_PRINTED) this.say(oneLine(reason));
    else if (this.#count === MOST_REASONS_PRINTED + 1) this.say("further reasons are only counted");
  }

  #draw(): void {
    this.#screen?.draw([...this.simulation.describe(), ...this.#reasons]);
  }
}
