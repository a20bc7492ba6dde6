import type { Sieve, Sifted } from "@vm/link/recording";
import type { Acknowledgement, DeviceMessage, Report } from "./messages.js";
import { OPCODES } from "./messages.js";

/**
 * Tells a replay what to compare. How many reports come during a job depends on time, and so does
 * the position in them, or after a job that was cut short. Neither is compared. Every
 * acknowledgement is, with each change of state, each position that a job ends at, and that each
 * request for the status is answered.
 */
export function createSieve(): Sieve {
  const robot = new Robot();
  return (message, from) => {
    if (from === "device") return robot.sift(message as DeviceMessage);
    if (message.type === "status") robot.unanswered++;
    return [];
  };
}

const ANY_REPORT: Sifted = { kind: "answer", value: "report" };

/** What a conversation has shown of the robot so far. */
class Robot {
  /** The requests for the status that have had no report. */
  unanswered = 0;
  #isBusy = false;
  /** Whether the arms have stopped wherever they were at the time. */
  #isAdrift = false;
  /** Whether the firmware's next report belongs to an acknowledgement. */
  #isAcknowledging = false;
  /** What counted of the last report. */
  #last = "";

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
    if (opcode === OPCODES.cancel[0]) this.#endJob(true);
    else this.#isBusy = true;
  }

  #endJob(isCutShort: boolean): void {
    if (this.#isBusy) this.#isAdrift = isCutShort;
    this.#isBusy = false;
  }

  #siftReport(report: Report): Sifted[] {
    const { layout, state } = report;
    const wasBusy = this.#isBusy;
    if (state === "homing" || state === "moving") this.#isBusy = true;
    else this.#endJob(state === "error");
    const value = this.#isBusy || this.#isAdrift ? { layout, state } : report;
    const isNews = JSON.stringify(value) !== this.#last;
    this.#last = JSON.stringify(value);

    // The document's robot reports only when asked, but which request sees a change is a race.
    if (layout === "document")
      return isNews ? [ANY_REPORT, { kind: "notice", value }] : [ANY_REPORT];
    if (this.#isAcknowledging) {
      this.#isAcknowledging = false;
      return [{ kind: "answer", value }];
    }
    if (wasBusy && !this.#isBusy) return [{ kind: "notice", value }];
    if (this.unanswered === 0) return this.#isBusy && !isNews ? [] : [{ kind: "answer", value }];
    this.unanswered--;
    return [isNews ? { kind: "answer", value } : ANY_REPORT];
  }
}
