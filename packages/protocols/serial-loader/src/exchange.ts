import { LinkError } from "@vm/link";
import { KINDS, QUIET, type Line, type Settings, type Talk } from "./line.js";
import type { Answer, HostMessage, Status, StatusReport } from "./messages.js";

/** What became of a packet. The protocol numbers none, so a lost answer leaves it `unknown`. */
export type Outcome = "ack" | "nak" | "unknown";

/** A target that talks on past this is running a program, not its loader. */
const MOST_STRAYS = 256;

/** Single packets and their answers, while one caller has the line. */
export class Exchange {
  constructor(
    private readonly line: Line,
    private readonly talk: Talk,
    readonly settings: Settings,
  ) {
    line.settings = settings;
  }

  /** Sends a packet once, when no answer to an earlier one can come any more. */
  async offer(message: HostMessage, timeout?: number): Promise<Outcome> {
    // The target measures the line's speed by the first bytes that it hears.
    if (message.type !== "auto-baud") await this.#settle(message.type);
    const answer = await this.#command(message, timeout);
    // A damaged packet can be taken for several. Then a part of it may have been obeyed.
    const isClear = answer === "nak" ? await this.#staysQuiet() : this.line.acks > 0;
    if (answer && isClear) return answer;
    this.line.requester.doubt();
    return "unknown";
  }

  /** Sends a packet, and again for as long as the target says that it has not got it. */
  async deliver(message: HostMessage, timeout?: number): Promise<Outcome> {
    for (let attempt = 0; ; attempt++) {
      const outcome = await this.offer(message, timeout);
      if (outcome !== "nak" || attempt >= this.settings.retries) return outcome;
    }
  }

  /** Delivers a command that is safe to repeat. */
  async insist(message: HostMessage, timeout?: number): Promise<"ack" | "nak"> {
    for (let attempt = 0; attempt <= this.settings.retries; attempt++) {
      const outcome = await this.deliver(message, timeout);
      if (outcome !== "unknown") return outcome;
    }
    throw this.#noAnswer(message.type);
  }

  /** The last command's status. */
  async status(): Promise<Status | number> {
    return (await this.#askStatus()).status;
  }

  /** The status of a command that was just acknowledged. Undefined if that ack may have been stale. */
  async confirm(): Promise<Status | number | undefined> {
    const report = await this.#askStatus();
    // One ack is the command's, and one the status's own.
    if (this.line.acksBefore(report) > 1) return report.status;
    this.line.requester.doubt();
    return undefined;
  }

  /** The acks of a probe that was repeated can still come, so a ping and its status follow that. */
  async #settle(what: string): Promise<void> {
    const { requester } = this.line;
    for (let round = 0; !requester.isSettled; round++) {
      if (round > 2 * this.settings.retries + 1) throw this.#noAnswer(what);
      try {
        await requester.clear(this.talk);
        if (this.#isSettled()) return;
        if (await this.#command({ type: "ping" })) await this.#askStatus();
      } catch (error) {
        throw isTimeout(error) ? this.#noAnswer(what) : error;
      }
    }
  }

  #isSettled(): boolean {
    return this.line.requester.isSettled;
  }

  /** The answer to one try of a packet. Undefined if none comes in time. */
  async #command(message: HostMessage, timeout?: number): Promise<Answer["type"] | undefined> {
    try {
      return await this.line.requester.ask(this.talk, {
        what: "an answer",
        kind: KINDS.command,
        send: (talk) => this.line.send(talk, message),
        match: ({ type }) => (type === "status" ? undefined : type),
        isRepeatable: false,
        takesEarlierReply: message.type === "auto-baud",
        timeout,
      });
    } catch (error) {
      if (!isTimeout(error)) throw error;
      return undefined;
    }
  }

  async #askStatus(): Promise<StatusReport> {
    try {
      return await this.line.requester.ask(this.talk, {
        what: "the status",
        kind: KINDS.status,
        send: (talk, failures) =>
          failures > 0
            ? this.line.sendUntilAnswered(talk, { type: "get-status" })
            : this.line.send(talk, { type: "get-status" }),
        match: (reply) => {
          if (reply.type === "nak") throw new LinkError("timeout", "the packet was damaged");
          return reply.type === "status" && this.line.acksBefore(reply) > 0 ? reply : undefined;
        },
        isRepeatable: true,
        // A probe would take the status's place.
        takesEarlierReply: true,
      });
    } catch (error) {
      throw isTimeout(error) ? this.#noAnswer("get-status") : error;
    }
  }

  /** Waits until the line is quiet, and says whether it has been so from the start. */
  async #staysQuiet(): Promise<boolean> {
    const quiet = QUIET * this.settings.timeout;
    for (let strays = 0; strays < MOST_STRAYS; strays++) {
      try {
        await this.talk.receive("an answer", (message) => message, quiet);
      } catch (error) {
        if (!isTimeout(error)) throw error;
        this.talk.discard();
        return strays === 0;
      }
    }
    throw new LinkError("refused", "the target does not stop talking");
  }

  #noAnswer(what: string): LinkError {
    const tries = this.settings.retries + 1;
    return new LinkError("timeout", `no clear answer to "${what}" in ${tries} tries`);
  }
}

function isTimeout(error: unknown): boolean {
  return error instanceof LinkError && error.code === "timeout";
}
