import type { Clock } from "@vm/link";
import { GROUP_SIZE, LED_COUNT } from "../fields.js";
import type { AnimatePixel, Colour, Command } from "../messages.js";
import { refuse, type Objection } from "./objection.js";

/** What an LED is doing. Its colour is worked out when it is asked for, so it needs no timer. */
interface Effect {
  from: Colour;
  to: Colour;
  start: number;
  duration: number;
  blinks: boolean;
}

/** A board of plain LEDs, and of chains of RGB or RGBW ones. */
export class Lightshow {
  /** The numbers of the plain LEDs that are lit. */
  readonly leds = new Set<number>();
  readonly #effects = new Map<number, Effect>();
  readonly #black: Colour;

  constructor(
    private readonly clock: Clock,
    channels: 3 | 4,
  ) {
    this.#black = channels === 3 ? [0, 0, 0] : [0, 0, 0, 0];
  }

  /** Says why, if the command has no effect. */
  obey(command: Command): Objection | undefined {
    const colour =
      "colours" in command ? command.colours[0] : "colour" in command && command.colour;
    const channels = this.#black.length;
    if (colour && colour.length !== channels) {
      const leds = channels === 3 ? "RGB" : "RGBW";
      return refuse(`the Lightshow is ${leds}, so a colour has ${channels} numbers`);
    }
    switch (command.type) {
      case "set-led":
        this.#switchLed(command.led, command.on);
        break;
      case "set-all-leds":
        for (let led = 1; led <= LED_COUNT; led++) this.#switchLed(led, command.on);
        break;
      case "set-pixel":
        this.#fade(command.group, command.led, command.colour, command.fadeMs);
        break;
      case "set-pixels":
        command.colours.forEach((to, index) =>
          this.#fade(command.group, command.firstLed + index, to, command.fadeMs),
        );
        break;
      case "fill-pixels":
        for (let led = 1; led <= GROUP_SIZE; led++)
          this.#fade(command.group, led, command.colour, 0);
        break;
      case "animate-pixel":
        this.#animate(command);
        break;
      default:
        return refuse("the board there is a Lightshow, which has no coils or servos");
    }
    return undefined;
  }

  colourOf(group: number, led: number): Colour {
    const effect = this.#effects.get(keyOf(group, led));
    if (!effect) return [...this.#black];
    const { from, to, start, duration, blinks } = effect;
    const periods = duration > 0 ? (this.clock.now() - start) / duration : Number(!blinks);
    const part = blinks ? Math.floor(periods) % 2 : Math.min(1, periods);
    return from.map((level, channel) => Math.round(level + (to[channel] - level) * part)) as Colour;
  }

  disable(): void {
    this.leds.clear();
    this.#effects.clear();
  }

  reset(): void {
    this.disable();
  }

  #switchLed(led: number, isOn: boolean): void {
    if (isOn) this.leds.add(led);
    else this.leds.delete(led);
  }

  #fade(group: number, led: number, to: Colour, duration: number): void {
    const from = this.colourOf(group, led);
    this.#effects.set(keyOf(group, led), {
      from,
      to,
      start: this.clock.now(),
      duration,
      blinks: false,
    });
  }

  #animate({ group, led, animation, colour, secondColour, timeMs }: AnimatePixel): void {
    if (animation === "off" || animation === "on")
      return this.#fade(group, led, animation === "on" ? colour : this.#black, 0);
    const effect = { from: colour, to: secondColour, start: this.clock.now(), duration: timeMs };
    this.#effects.set(keyOf(group, led), { ...effect, blinks: animation === "blink" });
  }
}

function keyOf(group: number, led: number): number {
  return group * GROUP_SIZE + led;
}
