import type { Command } from "./messages.js";

const WATCHDOG = "watchdog";

/** The commands whose effect lasts, which a controller that has lost its power needs again. */
export class Setup {
  /** The last command for each thing, the latest last. Lights can overlap, so the order counts. */
  readonly #commands = new Map<string, Command>();

  /** What a command takes away is forgotten at once, since it may be obeyed and not confirmed. */
  noteSent(command: Command): void {
    if (command.type === "reset") this.#commands.clear();
    if (command.type === "stop-watchdog") this.#commands.delete(WATCHDOG);
    if (command.type === "delete-rule") this.#commands.delete(ruleOf(command));
  }

  /** What a command adds is kept only once the controller has taken it. */
  noteConfirmed(command: Command): void {
    const target = targetOf(command);
    if (target === undefined) return;
    this.#commands.delete(target);
    this.#commands.set(target, structuredClone(command));
  }

  /** The commands to send, the watchdog's first. One that is overtaken meanwhile is left out. */
  *replay(): Generator<Command> {
    const isWatchdog = ([target]: [string, Command]): number => Number(target === WATCHDOG);
    const all = [...this.#commands].sort((a, b) => isWatchdog(b) - isWatchdog(a));
    for (const [target, command] of all) if (this.#commands.get(target) === command) yield command;
  }
}

function ruleOf({ address, coil }: { address: number; coil: number }): string {
  return `rule ${address} ${coil}`;
}

/** What a command sets. Undefined if it sets nothing that should come back. */
function targetOf(command: Command): string | undefined {
  switch (command.type) {
    case "start-watchdog":
      return WATCHDOG;
    case "configure-coil":
      return `coil ${command.address} ${command.coil}`;
    case "set-rule":
      return ruleOf(command);
    case "set-servo":
      return `servo ${command.address} ${command.servo}`;
    case "set-led":
      return `led ${command.address} ${command.led}`;
    case "set-all-leds":
      return `leds ${command.address}`;
    case "set-pixel":
    case "animate-pixel":
      return `pixels ${command.address} ${command.group} ${command.led} 1`;
    case "set-pixels":
      return `pixels ${command.address} ${command.group} ${command.firstLed} ${command.colours.length}`;
    case "fill-pixels":
      return `pixels ${command.address} ${command.group}`;
    default:
      return undefined;
  }
}
