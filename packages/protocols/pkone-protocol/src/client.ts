import { EncodeError } from "@vm/binary";
import { Channel, Emitter, LinkError, Requester } from "@vm/link";
import type { CallOptions, ChannelEvents, Clock, Transport } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import { GROUP_SIZE } from "./fields.js";
import type { Board, Command, Controller, Reply, SetPixels, SwitchChange } from "./messages.js";
import { kindOf, PROBE, requestFor } from "./requests.js";
import { Setup } from "./setup.js";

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
/** The document asks for a feed at least every second whatever the time-out, and advises this. */
const LONGEST_FEED_INTERVAL = 500;

/** Drives a controller of either dialect. */
export class Client extends Emitter<ClientEvents> {
  readonly #channel: Channel<Reply, Command>;
  readonly #requester: Requester<Reply, Command>;
  readonly #batchSize: number;
  readonly #setup = new Setup();
  /** The closed switches of each Extension that is known, as its listeners and callers were told. */
  readonly #switches = new Map<number, Set<number>>();
  #stopFeeding: (() => void) | undefined;

  constructor(
    transport: Transport,
    { timeout = 500, retries = 2, batchSize = 16, clock }: ClientOptions = {},
  ) {
    super();
    if (!(Number.isInteger(batchSize) && batchSize > 0))
      throw new RangeError(`batchSize must be 1 or more, but is ${batchSize}`);
    this.#batchSize = batchSize;
    this.#channel = new Channel(transport, {
      decoder: createDecoder("device"),
      encode,
      timeout,
      clock,
    });
    this.#requester = new Requester(this.#channel, { retries, kindOf, probe: PROBE });
    this.#channel.on("error", (error) => this.emit("error", error));
    this.#channel.on("close", (reason) => {
      this.#stopFeeding?.();
      this.emit("close", reason);
    });
    this.#channel.on("message", (message) => {
      if (message.type === "watchdog-timeout") this.#stopFeeding?.();
      this.emit("message", message);
      if (message.type === "switch") this.#noteSwitch(message);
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

  /** Asks each address what is there. It rejects if the controller itself does not answer. */
  async discover({ timeout = PROBE_TIMEOUT, signal }: CallOptions = {}): Promise<Board[]> {
    const found = new Map<number, Board>();
    // A board that answers too late for its own question is there all the same.
    const stopListening = this.#channel.on("message", (message) => {
      if (message.type === "board") found.set(message.address, message);
    });
    try {
      for (let address = 0; address < ADDRESSES; address++) {
        await this.send({ type: "get-board", address }, { timeout, signal }).catch(
          allow("timeout"),
        );
      }
      const options = timeout > PROBE_TIMEOUT ? { timeout, signal } : { signal };
      await this.#channel.converse((talk) => this.#requester.clear(talk), options);
    } finally {
      stopListening();
    }
    const boards = [...found.values()].sort((a, b) => a.address - b.address);
    for (const { kind, address } of boards) if (kind === "extension") this.#switchesOf(address);
    return boards;
  }

  /**
   * Sends any command, and returns its reply. A pulse or a hold is never sent twice: if it rejects,
   * the coil may or may not have fired. A watchdog that it starts is kept fed.
   */
  async send(command: Command, options?: CallOptions): Promise<Reply> {
    const request = requestFor(command);
    return this.#channel.converse(async (talk) => {
      this.#setup.noteSent(command);
      // Feeding starts at once, since the watchdog runs even if its acknowledgement is lost.
      if (command.type === "start-watchdog") this.#feed(command.timeoutMs);
      const reply = await this.#requester.ask(talk, request);
      this.#setup.noteConfirmed(command);
      // The news of an earlier time-out may have ended the feeding since.
      if (command.type === "start-watchdog") this.#feed(command.timeoutMs);
      if (command.type === "reset" || command.type === "stop-watchdog") this.#stopFeeding?.();
      if (reply.type === "switches") this.#switches.set(reply.address, new Set(reply.active));
      return reply;
    }, options);
  }

  /** Goes on over a new transport, and then does as {@link restore}. */
  async reconnect(transport: Transport, options?: CallOptions): Promise<void> {
    this.#channel.reconnect(transport);
    await this.restore(options);
  }

  /**
   * Sends again what a controller forgets with its power or its watchdog: the watchdog, the coils'
   * settings and rules, servos and lights. It never pulses or holds a coil. Each switch that has
   * changed unheard is then told as a `switch` event.
   */
  async restore(options?: CallOptions): Promise<void> {
    await this.send({ type: "get-controller" }, options);
    for (const command of this.#setup.replay()) await this.send(command, options);
    for (const [address, told] of [...this.#switches]) {
      // A damaged event can name a board that is not there.
      const closed = await this.readSwitches(address, options).catch(allow("refused"));
      if (!closed) continue;
      for (const number of new Set([...told, ...closed])) {
        const active = closed.includes(number);
        if (active !== told.has(number))
          this.emit("switch", { type: "switch", address, switch: number, active });
      }
    }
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

  #noteSwitch(change: SwitchChange): void {
    const closed = this.#switchesOf(change.address);
    if (change.active) closed.add(change.switch);
    else closed.delete(change.switch);
    this.emit("switch", change);
  }

  #switchesOf(address: number): Set<number> {
    const closed = this.#switches.get(address) ?? new Set();
    this.#switches.set(address, closed);
    return closed;
  }

  /** A feed does not wait its turn, so a slow reply cannot starve the watchdog. */
  #feed(timeout: number): void {
    this.#stopFeeding?.();
    if (timeout === 0) return;
    const interval = Math.min(timeout / FEEDS_PER_TIMEOUT, LONGEST_FEED_INTERVAL);
    this.#stopFeeding = this.#channel.clock.after(interval, () => {
      this.#feed(timeout);
      // If a feed cannot be sent, the watchdog or the closed link tells of it.
      this.#channel.send({ type: "feed-watchdog" }).catch(() => undefined);
    });
  }
}

/** A handler that passes over one way of failing. */
function allow(code: LinkError["code"]): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof LinkError && error.code === code)) throw error;
  };
}
