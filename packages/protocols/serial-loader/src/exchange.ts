import { LinkError, type Conversation } from "@vm/link";
import { encode } from "./encode.js";
import type { DeviceMessage, Dialect, HostMessage, Status } from "./messages.js";
import { MAX_PACKET_SIZE } from "./packet.js";

/** What an {@link Exchange} needs of a client's options. */
export interface Settings {
  dialect: Dialect;
  retries: number;
  timeout: number;
}

/** What became of a packet. The protocol numbers none, so a lost answer leaves it `unknown`. */
export type Outcome = "ack" | "nak" | "unknown";

/** The part of the time-out after which the line counts as quiet. */
const QUIET = 0.1;
const FIRST_FILLER = 8;
/** A target that talks on past this is running a program, not its loader. */
const MOST_STRAYS = 256;

/** Single packets and their answers, while one caller has the line. */
export class Exchange {
  constructor(
    private readonly talk: Conversation<DeviceMessage, Uint8Array>,
    private readonly settings: Settings,
  ) {}

  /** Sends a packet, and again for as long as the target says that it has not got it. */
  async deliver(message: HostMessage, timeout?: number): Promise<Outcome> {
    for (let attempt = 0; attempt <= this.settings.retries; attempt++) {
      await this.#send(message);
      const reply = await this.#receive(timeout);
      if (reply?.type === "ack") return "ack";
      // A damaged packet can be taken for several. Then a part of it may have been obeyed.
      if (reply?.type !== "nak" || (await this.#drain()).length > 0) return "unknown";
    }
    return "nak";
  }

  /** Delivers a command that is safe to repeat. */
  async insist(message: HostMessage, timeout?: number): Promise<"ack" | "nak"> {
    for (let attempt = 0; ; attempt++) {
      const outcome = await this.deliver(message, timeout);
      if (outcome !== "unknown") return outcome;
      await this.recover(attempt, message.type);
    }
  }

  /** The last command's status. Undefined if a stray answer has put that command in doubt. */
  async status(): Promise<Status | number | undefined> {
    for (let attempt = 0; ; attempt++) {
      await this.#send({ type: "get-status" });
      const first = await this.#receive();
      const reply = first?.type === "ack" ? await this.#receive() : first;
      if (reply?.type === "status") {
        await this.#acknowledgeStatus();
        return reply.status;
      }
      const strays = await this.#drain();
      await this.recover(attempt, "get-status");
      if (strays.length > 0) return undefined;
    }
  }

  /**
   * Completes whatever packet the target is still waiting for, or throws if it has tried enough.
   * Zeros alone could pass for lost zeros and so complete a wrong command, so a packet leads them.
   */
  async recover(attempt: number, what: string): Promise<void> {
    const { retries, dialect } = this.settings;
    if (attempt >= retries)
      throw new LinkError("timeout", `no clear answer to "${what}" in ${attempt + 1} tries`);
    const probe = encode({ type: "get-status" }, "host", { dialect });
    const bytes = new Uint8Array(probe.length + Math.min(MAX_PACKET_SIZE, FIRST_FILLER << attempt));
    bytes.set(probe);
    await this.talk.send(bytes);
    const first = await this.#receive();
    const replies = first ? [first, ...(await this.#drain())] : [];
    if (replies.at(-1)?.type === "status") await this.#acknowledgeStatus();
  }

  async #acknowledgeStatus(): Promise<void> {
    if (this.settings.dialect === "ti") await this.#send({ type: "ack" });
  }

  #send(message: HostMessage): Promise<void> {
    return this.talk.send(encode(message, "host", this.settings));
  }

  /** The next message. Undefined if none comes in time. */
  async #receive(timeout = this.settings.timeout): Promise<DeviceMessage | undefined> {
    try {
      return await this.talk.receive("an answer", (message) => message, timeout);
    } catch (error) {
      if (!(error instanceof LinkError && error.code === "timeout")) throw error;
      this.talk.discard();
      return undefined;
    }
  }

  /** All that arrives before the line is quiet. */
  async #drain(): Promise<DeviceMessage[]> {
    const strays: DeviceMessage[] = [];
    while (strays.length < MOST_STRAYS) {
      const message = await this.#receive(QUIET * this.settings.timeout);
      if (!message) return strays;
      strays.push(message);
    }
    throw new LinkError("refused", "the target does not stop talking");
  }
}
