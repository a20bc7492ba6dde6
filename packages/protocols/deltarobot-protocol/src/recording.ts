import type { Sieve, Sifted } from "@vm/link/recording";
import { OPCODES, type Acknowledgement, type DeviceMessage, type Report } from "./messages.js";

/**
 * Tells a replay what to compare. How many reports come during a job depends on time, and so does
 * the position in them, or after a job that was cut short. Neither is compared. Every
 * acknowledgement is, with each change of state, each position that a job ends at, and that each
 * request for the status is answered.
 */
export function createSieve(): Sieve {
  const arms = { areAdrift: false };
  const views = new Map<number, HostView>();
  return (message, from, connection) => {
    const view = views.get(connection) ?? new HostView(arms);
    views.set(connection, view);
    if (from === "device") return view.sift(message as DeviceMessage);
    if (message.type === "status") view.unanswered++;
    return [];
  };
}

const ANY_REPORT: Sifted = { kind: "answer", value: "report" };

/** What one connection has shown of the robot so far. */
class HostView {
  /** The requests for the status that have had no report. */
  unanswered = 0;
  /** Undefined at first, since another host may have started a job. */
  #isBusy: boolean | undefined;
  /** Whether the firmware's next report belongs to an acknowledgement. */
  #isAcknowledging = false;
  /** What counted of the last report that did. */
  #last: Partial<Report> | undefined;

  /** The arms are adrift from when they stop wherever they happen to be, until the next job. */
  constructor(private readonly arms: { areAdrift: boolean }) {}

  sift(message: DeviceMessage): Sifted[] {
    switch (message.type) {
      case "report":
        return this.#siftReport(message);
      case "ack":
      case "nack":
        this.#hearAcknowledgement(message);
        return [{ kind: "answer" }];
      default:
        this.#endJob(message.type === "failed");
        return [{ kind: "notice" }];
    }
  }

  #hearAcknowledgement({ type, opcode }: Acknowledgement): void {
    // A move that is refused because the robot has not been homed gets no report.
    this.#isAcknowledging = type === "ack" || opcode !== OPCODES.move[0];
    if (type === "nack") return;
    if (opcode === OPCODES.cancel[0]) return this.#endJob(true);
    this.#isBusy = true;
    this.arms.areAdrift = false;
  }

  #endJob(isCutShort: boolean): void {
    if (isCutShort && this.#isBusy !== false) this.arms.areAdrift = true;
    this.#isBusy = false;
  }

  #siftReport(report: Report): Sifted[] {
    const { layout, state } = report;
    const hasJobEnded = this.#isBusy === true && !isBusy(report);
    if (isBusy(report)) this.#isBusy = true;
    else this.#endJob(state === "error");
    const value = isBusy(report) || this.arms.areAdrift ? { layout, state } : report;
    if (isBusy(report) && this.#isProgress(report)) return [];
    const isNews = JSON.stringify(value) !== JSON.stringify(this.#last);
    this.#last = value;

    // The document's robot reports only when asked, but which request sees a change is a race.
    if (layout === "document")
      return isNews ? [ANY_REPORT, { kind: "notice", value }] : [ANY_REPORT];
    if (this.#isAcknowledging) {
      this.#isAcknowledging = false;
      return [{ kind: "answer", value }];
    }
    if (hasJobEnded) return [{ kind: "notice", value }];
    if (this.unanswered === 0) return [{ kind: "answer", value }];
    this.unanswered--;
    return [isNews ? { kind: "answer", value } : ANY_REPORT];
  }

  /** Whether the firmware sends a job's report unasked, and in no other state than is known. */
  #isProgress({ layout, state }: Report): boolean {
    if (layout === "document" || this.#isAcknowledging || this.unanswered > 0) return false;
    return !this.#last || !isBusy(this.#last) || this.#last.state === state;
  }
}

function isBusy({ state }: Partial<Report>): boolean {
  return state === "homing" || state === "moving";
}
