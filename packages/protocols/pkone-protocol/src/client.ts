import { decodeLatin1, EncodeError } from "@vm/binary";
import { Channel, Emitter, LinkError } from "@vm/link";
import type { CallOptions, ChannelEvents, Clock, Match, Transport } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import { GROUP_SIZE } from "./fields.js";
import type { Board, Command, Controller, Reply, SetPixels, SwitchChange } from "./messages.js";

/** How a {@link Client} waits and repeats. */
export interface ClientOptions {
  /** How long to wait for each reply, in milliseconds. Default: 500. */
  timeout?: number;
  /** How often to repeat a command that is safe to repeat. Default: 2. */
  retries?: number;
  /** The most LEDs in one message. A coil's command may have to wait behind one. Default: 16. */
  batchSize?: number;
  /** The clock for time-outs. Default: the real one. */
  clock?: Clock;
}

/** What a {@link Client} tells its listeners. */
export interface ClientEvents extends ChannelEvents<Reply> {
  /** A switch has opened or closed. */
  switch: SwitchChange;
  /** The watchdog has turned everything off, and has stopped. */
  watchdog: undefined;
}

/** What {@link Client.start} has found. */
export interface Hardware {
  /** The Nano. */
  controller: Controller;
  /** Its boards, by rising address. */
  boards: Board[];
}

/** How {@link Client.start} starts. */
export interface StartOptions extends CallOptions {
  /** The watchdog's time-out in milliseconds, or 0 for none. Default: 1000. */
  watchdogMs?: number;
}

const ADDRESSES = 8;
/** In the document's dialect an empty address is silent, so this is what each try at one costs. */
const PROBE_TIMEOUT = 100;
/** Three feeds in each time-out let one be lost. */
const FEEDS_PER_TIMEOUT = 3;
const FAILURES: Partial<Record<number, string>> = {
  1000: "unknown opcode",
  1001: "invalid arguments",
};

/** Drives a controller of either dialect. */
export class Client extends Emitter<ClientEvents> {
  readonly #channel: Channel<Reply, Command>;
  readonly #retries: number;
  readonly #batchSize: number;
  #stopFeeding: (() => void) | undefined;

  constructor(
    transport: Transport,
    { timeout = 500, retries = 2, batchSize = 16, clock }: ClientOptions = {},
  ) {
    super();
    if (!(Number.isInteger(batchSize) && batchSize > 0))
      throw new RangeError(`batchSize must be 1 or more, but is ${batchSize}`);
    this.#retries = retries;
    this.#batchSize = batchSize;
    this.#channel = new Channel(transport, {
      decoder: createDecoder("device"),
      encode,
      timeout,
      clock,
    });
    this.#channel.on("error", (error) => this.emit("error", error));
    this.#channel.on("close", (reason) => {
      this.#stopFeeding?.();
      this.emit("close", reason);
    });
    this.#channel.on("message", (message) => {
      if (message.type === "watchdog-timeout") this.#stopFeeding?.();
      this.emit("message", message);
      if (message.type === "switch") this.emit("switch", message);
      if (message.type === "watchdog-timeout") this.emit("watchdog", undefined);
    });
  }

  /** Resets the controller, finds its boards, and starts the watchdog. */
  async start({ watchdogMs = 1000, ...options }: StartOptions = {}): Promise<Hardware> {
    const controller = (await this.send({ type: "get-controller" }, options)) as Controller;
    await this.send({ type: "reset" }, options);
    const boards = await this.discover(options);
    await this.send({ type: "start-watchdog", timeoutMs: watchdogMs }, options);
    return { controller, boards };
  }

  /** Asks each address what is there. */
  async discover({ timeout = PROBE_TIMEOUT, signal }: CallOptions = {}): Promise<Board[]> {
    const boards: Board[] = [];
    for (let address = 0; address < ADDRESSES; address++) {
      try {
        const reply = await this.send({ type: "get-board", address }, { timeout, signal });
        if (reply.type === "board") boards.push(reply);
      } catch (error) {
        if (!(error instanceof LinkError && error.code === "timeout")) throw error;
      }
    }
    return boards;
  }

  /**
   * Sends any command, and returns its reply. A pulse or a hold is never sent twice: if it rejects,
   * the coil may or may not have fired. A watchdog that it starts is kept fed.
   */
  async send(command: Command, options?: CallOptions): Promise<Reply> {
    const opcode = decodeLatin1(encode(command, "host"), 0, 3);
    const retries =
      command.type === "pulse-coil" || command.type === "hold-coil" ? 0 : this.#retries;
    return this.#channel.converse(async (talk) => {
      // Feeding starts at once, since the watchdog runs even if its acknowledgement is lost.
      if (command.type === "start-watchdog") this.#feed(command.timeoutMs);
      for (let attempt = 0; ; attempt++) {
        try {
          await talk.send(command);
          const reply = await talk.receive(`the reply to ${opcode}`, matchReply(command, opcode));
          if (command.type === "reset" || command.type === "stop-watchdog") this.#stopFeeding?.();
          return reply;
        } catch (error) {
          if (!(error instanceof LinkError) || error.code === "closed" || attempt >= retries)
            throw error;
        }
      }
    }, options);
  }

  /** Pulses a coil that has been configured. */
  async pulse(address: number, coil: number, options?: CallOptions): Promise<void> {
    await this.send({ type: "pulse-coil", address, coil }, options);
  }

  /** The numbers of an Extension's closed switches. */
  async readSwitches(address: number, options?: CallOptions): Promise<number[]> {
    const reply = await this.send({ type: "get-switches", address }, options);
    return reply.type === "switches" ? reply.active : [];
  }

  /** Sets any number of LEDs, going on into the next groups. Other commands can pass between batches. */
  async setPixels(update: Omit<SetPixels, "type">, options?: CallOptions): Promise<void> {
    const { address, fadeMs, colours } = update;
    if (!(update.firstLed <= GROUP_SIZE))
      throw new EncodeError("firstLed", `expected 1 to ${GROUP_SIZE}, found ${update.firstLed}`);
    const batches: SetPixels[] = [];
    for (let done = 0; done < colours.length;) {
      const index = update.firstLed - 1 + done;
      const count = Math.min(this.#batchSize, GROUP_SIZE - (index % GROUP_SIZE));
      const place = {
        address,
        group: update.group + Math.trunc(index / GROUP_SIZE),
        firstLed: (index % GROUP_SIZE) + 1,
      };
      batches.push({
        type: "set-pixels",
        ...place,
        fadeMs,
        colours: colours.slice(done, (done += count)),
      });
    }
    for (const batch of batches) encode(batch);
    for (const batch of batches) await this.send(batch, options);
  }

  /** Closes the transport, and rejects every pending call. A running watchdog then turns all off. */
  close(): Promise<void> {
    return this.#channel.close();
  }

  /** A feed does not wait its turn, so a slow reply cannot starve the watchdog. */
  #feed(timeout: number): void {
    this.#stopFeeding?.();
    if (timeout === 0) return;
    this.#stopFeeding = this.#channel.clock.after(timeout / FEEDS_PER_TIMEOUT, () => {
      this.#feed(timeout);
      // If a feed cannot be sent, the watchdog or the closed link tells of it.
      this.#channel.send({ type: "feed-watchdog" }).catch(() => undefined);
    });
  }
}

function matchReply(command: Command, opcode: string): Match<Reply, Reply> {
  return (reply) => {
    if (reply.type === "failure") {
      throw new LinkError(
        "refused",
        `the controller refuses ${opcode}: ${FAILURES[reply.code] ?? `error ${reply.code}`}`,
      );
    }
    return isReplyTo(command, opcode, reply) ? reply : undefined;
  };
}

function isReplyTo(command: Command, opcode: string, reply: Reply): boolean {
  switch (command.type) {
    case "get-controller":
      return reply.type === "controller";
    case "reset":
      return reply.type === "reset-done";
    case "get-board":
      return (
        (reply.type === "board" || reply.type === "no-board") && reply.address === command.address
      );
    case "get-switches":
      return reply.type === "switches" && reply.address === command.address;
    default:
      // The document shows the reply to PWW as PLW.
      return (
        reply.type === "ack" &&
        (reply.opcode === opcode || (opcode === "PWW" && reply.opcode === "PLW"))
      );
  }
}
