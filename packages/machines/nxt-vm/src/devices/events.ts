import { equalBytes } from "@vm/binary";
import type { BrickEvent } from "../contract.js";
import type { Outside } from "../outside.js";
import { PORT_NAMES, type Motors } from "./motors.js";

/**
 * What the devices have done that the host has yet to hear of. It hears between two instructions,
 * so that its callback finds the brick whole, and may change it.
 */
export class Events {
  readonly #queue: BrickEvent[] = [];
  #isDelivering = false;
  /** The powers and the screen as of the last events. */
  #powers = PORT_NAMES.map(() => 0);
  readonly #shown: Uint8Array;

  constructor(
    private readonly outside: Outside,
    private readonly motors: Motors,
    private readonly screen: Uint8Array,
  ) {
    this.#shown = screen.slice();
  }

  /** Whether the host takes events. If not, nobody watches the motors or the screen. */
  get areHeard(): boolean {
    return this.outside.host.event !== undefined;
  }

  add(event: BrickEvent): void {
    this.#queue.push(event);
  }

  /** Adds an event for each motor whose power has changed. */
  checkMotors(time: number): void {
    if (!this.areHeard) return;
    PORT_NAMES.forEach((port, index) => {
      const reading = this.motors.read(index);
      if (reading.power !== this.#powers[index])
        this.add({ type: "motor", time, port, ...reading });
      this.#powers[index] = reading.power;
    });
  }

  /** Checks the motors and the screen, both of which a system call or a packet can write to. */
  checkAll(time: number): void {
    this.checkMotors(time);
    if (!this.areHeard || equalBytes(this.screen, this.#shown)) return;
    this.#shown.set(this.screen);
    this.add({ type: "screen", time });
  }

  /** Takes the devices' present state for known, as after a restore. */
  reset(): void {
    this.#powers = PORT_NAMES.map((_, index) => this.motors.read(index).power);
    this.#shown.set(this.screen);
  }

  /** The events that a callback causes come after it has returned. */
  deliver(): void {
    if (this.#isDelivering) return;
    this.#isDelivering = true;
    for (let event; (event = this.#queue.shift());) this.outside.announce(event);
    this.#isDelivering = false;
  }
}
