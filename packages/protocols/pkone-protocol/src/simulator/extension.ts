import type { Clock } from "@vm/link";
import { COIL_COUNT } from "../fields.js";
import type { Command } from "../messages.js";
import { Coil } from "./coil.js";
import { ignore, refuse, type Objection } from "./objection.js";

/** A board of switches, coils and servos. */
export class Extension {
  /** The numbers of the closed switches. */
  readonly switches = new Set<number>();
  /** The position of each servo that is being driven. */
  readonly servos = new Map<number, number>();
  coils: Coil[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly onCoil: (coil: number, power: number) => void,
  ) {
    this.reset();
  }

  /** Says why, if the command has no effect. */
  obey(command: Command): Objection | undefined {
    if (command.type === "set-servo") return void this.servos.set(command.servo, command.position);
    if (!("coil" in command)) return refuse("the board there is an Extension, which has no LEDs");
    const coil = this.coils[command.coil - 1];
    const name = `coil ${command.coil}`;
    switch (command.type) {
      case "configure-coil":
        coil.settings = command;
        return undefined;
      case "pulse-coil":
      case "hold-coil":
        return fire(coil, name, command.type === "hold-coil");
      case "release-coil":
        if (!coil.isHeld) return ignore(`${name} is not being held`);
        coil.release();
        return undefined;
      default:
        coil.setRule(command.type === "set-rule" ? command : undefined);
        return undefined;
    }
  }

  setSwitch(number: number, isClosed: boolean): void {
    if (isClosed) this.switches.add(number);
    else this.switches.delete(number);
    for (const coil of this.coils) coil.onSwitch(number, isClosed);
  }

  disable(): void {
    for (const coil of this.coils) coil.disable();
    this.servos.clear();
  }

  reset(): void {
    this.disable();
    this.coils = Array.from(
      { length: COIL_COUNT },
      (_, index) => new Coil(this.clock, (power) => this.onCoil(index + 1, power)),
    );
  }
}

function fire(coil: Coil, name: string, holds: boolean): Objection | undefined {
  const { settings, hindrance } = coil;
  if (!settings) return refuse(`${name} has no settings; send configure-coil first`);
  if (hindrance) return ignore(`${name} ${hindrance}`);
  coil.fire(settings, holds);
  const hasPulse = settings.pulseMs > 0 && settings.pulsePower > 0;
  if (hasPulse || (holds && settings.holdPower > 0)) return undefined;
  return ignore(`the settings of ${name} give it no power`);
}
