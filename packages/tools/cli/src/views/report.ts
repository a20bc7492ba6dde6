import { escapeControls } from "@vm/asm";
import type { Machine, Stop } from "@vm/machine";

/** The JSON that `--report` writes. Without a `stop` the run was interrupted. */
export function formatReport(system: string, machine: Machine, stop?: Stop): string {
  const report = {
    system,
    status: statusOf(stop),
    steps: machine.steps,
    exitCode: stop?.status === "halted" ? stop.exitCode : undefined,
    fault: stop?.status === "fault" ? stop.fault : undefined,
    unhandled: stop?.status === "halted" ? stop.unhandled : undefined,
    registers: machine.registers(),
    state: machine.state(),
  };
  return formatPlain(report);
}

function statusOf(stop?: Stop): string {
  if (!stop) return "interrupted";
  // A machine waits for time only once it has had all that it was allowed.
  return stop.status === "waiting" && stop.reason === "time" ? "budget" : stop.status;
}

/** Plain data as JSON, with no character that commands a terminal. */
export function formatPlain(data: object): string {
  return escapeControls(`${JSON.stringify(data, keepExact, 2)}\n`);
}

/** What a JSON number cannot hold is written as a string. */
function keepExact(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Uint8Array);
  if (typeof value === "bigint") {
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  }
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}
