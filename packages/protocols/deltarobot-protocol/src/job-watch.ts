import { LinkError } from "@vm/link";
import type { DeviceMessage, Move, Position, Report } from "./messages.js";
import { answerTo } from "./requests.js";

/** A request that takes time. */
export type Job = Move | { type: "home" };

/** The firmware takes an arm that is within 0.126 mm of its target to have arrived. */
export const TOLERANCE = 0.13;
const HOME: Position = [0, 0, 0];

/** Follows one job. An idle robot may have been cancelled, so only its position shows an arrival. */
export class JobWatch {
  #hasBegun = false;
  #hasHadNotice = false;

  constructor(
    private readonly job: Job,
    private readonly tolerance: number,
    private readonly onNotice?: () => void,
  ) {}

  /** Whether the robot has taken the job. */
  get hasBegun(): boolean {
    return this.#hasBegun;
  }

  /** Takes each message. It gives true on arrival, and throws once the job cannot arrive. */
  match(message: DeviceMessage): true | undefined {
    const { type } = this.job;
    // Whatever comes before the acknowledgement is about an earlier job.
    this.#hasBegun ||= answerTo(this.job, message) === "ack";
    if (!this.#hasBegun) return undefined;
    if (message.type === "failed" || (message.type === "report" && message.state === "error"))
      throw new LinkError("refused", `the robot has failed during "${type}"`);
    if (message.type === (type === "home" ? "homed" : "moved") && !this.#hasHadNotice) {
      this.#hasHadNotice = true;
      this.onNotice?.();
    }
    return message.type === "report" && message.state === "idle" ? this.#judge(message) : undefined;
  }

  #judge({ position }: Report): true {
    const { job, tolerance } = this;
    if (position.some(Number.isNaN))
      throw new LinkError("refused", "the robot has stopped and does not know its position");
    // The document leaves it to the controller where home is.
    if (job.type === "home" && this.#hasHadNotice) return true;
    const target = job.type === "move" ? job.position : HOME;
    if (position.every((value, arm) => Math.abs(value - Math.fround(target[arm])) <= tolerance))
      return true;
    throw new LinkError(
      "superseded",
      `the robot has stopped at ${format(position)}, and not at ${format(target)}`,
    );
  }
}

function format(position: Position): string {
  return position.map((value) => Number(value.toFixed(2))).join(", ");
}
