import { escapeControls } from "@vm/asm";
import { toHex, Writer } from "@vm/binary";
import type { Player } from "./contract.js";
import type { ArenaEvent } from "./events.js";
import { IDX_MOD } from "./rules.js";

/** The class of `verbose` that shows each event. */
const CLASSES: Partial<Record<ArenaEvent["type"], number>> = {
  live: 1,
  cycle: 2,
  "cycle-to-die": 2,
  operation: 4,
  death: 8,
  move: 16,
};
const DUMP_ROW = 64;
const FLUSH_SIZE = 65536;

/** What the school's arena prints, in its own layout. Control characters in a name are escaped. */
export class Transcript {
  #output = new Writer();

  constructor(
    private readonly players: readonly Player[],
    private readonly verbose: number,
    private readonly showsAff: boolean,
    private readonly write: (bytes: Uint8Array) => void,
  ) {}

  introduce(): void {
    this.#line("Introducing contestants...");
    this.players.forEach(({ name, comment, size }, index) =>
      this.#line(`* Player ${index + 1}, weighing ${size} bytes, "${name}" ("${comment}") !`),
    );
  }

  announce(winner: number): void {
    this.#line(`Contestant ${winner}, "${this.players[winner - 1].name}", has won !`);
  }

  dump(memory: Uint8Array): void {
    for (let at = 0; at < memory.length; at += DUMP_ROW)
      this.#line(`${address(at)} : ${toHex(memory.subarray(at, at + DUMP_ROW), " ")} `);
  }

  note(event: ArenaEvent): void {
    if (event.type === "aff" && this.showsAff)
      this.#output.latin1(`Aff: ${String.fromCharCode(event.byte)}\n`);
    else if (this.verbose & (CLASSES[event.type] ?? 0)) this.#line(this.#describe(event));
    if (this.#output.length >= FLUSH_SIZE) this.flush();
  }

  flush(): void {
    if (this.#output.length === 0) return;
    const bytes = this.#output.finish();
    this.#output = new Writer();
    this.write(bytes);
  }

  /** Forgets what has not been written, since a restored game has written it before. */
  clear(): void {
    this.#output = new Writer();
  }

  #line(text: string): void {
    this.#output.bytes(new TextEncoder().encode(`${escapeControls(text)}\n`));
  }

  #describe(event: ArenaEvent): string {
    switch (event.type) {
      case "live":
        return `Player ${event.player} (${this.players[event.player - 1].name}) is said to be alive`;
      case "cycle":
        return `It is now cycle ${event.cycle}`;
      case "cycle-to-die":
        return `Cycle to die is now ${event.cycleToDie}`;
      case "death":
        return `Process ${event.process} hasn't lived for ${event.idleCycles} cycles (CTD ${event.cycleToDie})`;
      case "move":
        return `ADV ${event.bytes.length} (${address(event.pc)} -> ${address(event.pc + event.bytes.length)}) ${toHex(event.bytes, " ")} `;
      case "operation":
        return `P ${String(event.process).padStart(4)} | ${event.op} ${describeOperands(event.op, event.pc, event.values)}`;
      default:
        return "";
    }
  }
}

function describeOperands(op: string, pc: number, [first, second, third]: number[]): string {
  const reach = (verb: string, left: number, right: number, isLong = false): string => {
    const sum = (left + right) | 0;
    const place = isLong ? (pc + sum) | 0 : `and mod ${pc + (sum % IDX_MOD)}`;
    return `\n       | -> ${verb} ${left} + ${right} = ${sum} (with pc ${place})`;
  };
  switch (op) {
    case "live":
      return `${first}`;
    case "ld":
    case "lld":
      return `${first} r${second}`;
    case "st":
      return `r${first} ${second}`;
    case "add":
    case "sub":
      return `r${first} r${second} r${third}`;
    case "zjmp":
      return `${first} ${second ? "OK" : "FAILED"}`;
    case "fork":
    case "lfork":
      return `${first} (${pc + (op === "fork" ? first % IDX_MOD : first)})`;
    case "sti":
      return `r${first} ${second} ${third}${reach("store to", second, third)}`;
    default:
      return `${first} ${second} r${third}${op.endsWith("ldi") ? reach("load from", first, second, op === "lldi") : ""}`;
  }
}

function address(value: number): string {
  return `0x${value.toString(16).padStart(4, "0")}`;
}
