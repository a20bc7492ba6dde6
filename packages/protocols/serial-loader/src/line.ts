import { Channel, Requester, type Clock, type Conversation, type Transport } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import type { DeviceMessage, Dialect, HostMessage } from "./messages.js";
import { MAX_PACKET_SIZE } from "./packet.js";

/** What a {@link Line} needs of a client's options. */
export interface Settings {
  dialect: Dialect;
  retries: number;
  timeout: number;
}

/** The line, while one caller has it. */
export type Talk = Conversation<DeviceMessage, Uint8Array>;

/** The kinds of request. An ack could answer any, so only a status shows how far the target is. */
export const KINDS = { command: "command", status: "status", probe: "probe" };

/**
 * No command, so its status is one that no other request gets. Its bytes are all its own size, so
 * a target that has lost its place and starts within it is not left waiting for a long packet.
 */
const NO_COMMAND: HostMessage = { type: "packet", data: Uint8Array.of(3) };
/** Zeros are sent this many at a time, since each that is damaged starts another packet. */
const FILLER = 16;
/** The part of the time-out after which the line counts as quiet. */
export const QUIET = 0.1;

/** The host's end of the wire, with what has to be remembered from one call to the next. */
export class Line {
  readonly channel: Channel<DeviceMessage, Uint8Array>;
  readonly requester: Requester<DeviceMessage, Uint8Array>;
  /** How many acks have come since the last status. */
  acks = 0;
  /** How many came before each status, since the one before it. */
  readonly #acksBefore = new WeakMap<DeviceMessage, number>();
  /** How many messages have come in all. */
  #heard = 0;
  /** Whether the last packet was a `get-status`, after which TI's target waits for an ack. */
  #owesAck = false;
  #acknowledging: Promise<unknown> = Promise.resolve();

  constructor(
    transport: Transport,
    /** They are the current call's, which can have its own time-out. */
    public settings: Settings,
    clock: Clock | undefined,
  ) {
    const { timeout, retries } = settings;
    const decoder = createDecoder("device");
    this.channel = new Channel(transport, { decoder, encode: (bytes) => bytes, timeout, clock });
    this.channel.on("message", (message) => this.#note(message));
    this.requester = new Requester(this.channel, {
      retries,
      kindOf: (message) => this.#kindOf(message),
      // A status that no ack leads is the copy of one, and has no kind.
      guardsAgainstCopies: false,
      probe: {
        what: "an answer",
        kind: KINDS.probe,
        send: async (talk) => {
          await this.sendUntilAnswered(talk, NO_COMMAND);
          // That one may have gone into an unfinished packet.
          talk.discard();
          await this.send(talk, NO_COMMAND);
          await talk.receive("an answer", (message) => message);
          await this.send(talk, { type: "get-status" });
        },
        match: (message) => this.#kindOf(message) === KINDS.probe || undefined,
        isRepeatable: true,
      },
    });
  }

  /** How many acks had come before a status, since the one before it. */
  acksBefore(status: DeviceMessage): number {
    return this.#acksBefore.get(status) ?? 0;
  }

  /** Sends a packet. */
  async send(talk: Talk, message: HostMessage): Promise<void> {
    this.#owesAck = message.type === "get-status" && this.settings.dialect === "ti";
    await talk.send(encode(message, "host", this.settings));
  }

  /**
   * Sends a packet, and then zeros until something is heard, which completes whatever packet the
   * target is waiting for. Zeros alone could pass for lost zeros, and so complete a wrong command.
   */
  async sendUntilAnswered(talk: Talk, message: HostMessage): Promise<void> {
    talk.discard();
    const before = this.#heard;
    await this.send(talk, message);
    const timeout = QUIET * this.settings.timeout;
    for (let sent = 0; sent < MAX_PACKET_SIZE && this.#heard === before; sent += FILLER) {
      // The answer stays for whoever waits next. A closed link fails the next write.
      const isAnswered = await this.channel
        .waitFor("an answer", () => true, { timeout })
        .catch(() => false);
      if (!isAnswered) await talk.send(new Uint8Array(FILLER));
    }
  }

  /** Resolves once the link has taken the ack of the last status, if the target wants one. */
  async finish(): Promise<void> {
    await this.#acknowledging;
  }

  #note(message: DeviceMessage): void {
    this.#heard++;
    if (message.type === "ack") this.acks++;
    if (message.type !== "status") return;
    this.#acksBefore.set(message, this.acks);
    this.acks = 0;
    if (!this.#owesAck) return;
    this.#owesAck = false;
    // If it cannot be sent, the next packet or the closed link tells of it.
    const ack = encode({ type: "ack" }, "host");
    this.#acknowledging = this.channel.send(ack).catch(() => undefined);
  }

  #kindOf(message: DeviceMessage): string | undefined {
    if (message.type !== "status" || this.acksBefore(message) === 0) return undefined;
    return message.status === "unknown-command" ? KINDS.probe : KINDS.status;
  }
}
