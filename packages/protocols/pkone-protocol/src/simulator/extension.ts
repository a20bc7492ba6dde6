import type { Clock } from "@vm/link";
import { COIL_COUNT } from "../fields.js";
import type { Command } from "../messages.js";
import { Coil } from "./coil.js";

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

  /** False if the command is not one that it can obey. */
  obey(command: Command): boolean {
    if (command.type === "set-servo") this.servos.set(command.servo, command.position);
    if (!("coil" in command)) return command.type === "set-servo";
    const coil = this.coils[command.coil - 1];
    switch (command.type) {
      case "configure-coil":
        coil.settings = command;
        return true;
      case "pulse-coil":
      case "hold-coil":
        if (coil.settings) coil.fire(coil.settings, command.type === "hold-coil");
        return coil.settings !== undefined;
      case "release-coil":
        coil.release();
        return true;
      default:
        coil.setRule(command.type === "set-rule" ? command : undefined);
        return true;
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
