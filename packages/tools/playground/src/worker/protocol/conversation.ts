import { countOf } from "@vm/asm";
import { describeIgnored, formatMessage } from "@vm/catalog";
import type { Options, Protocol, Simulation } from "@vm/catalog";
import { realClock, type Clock, type Message, type Peer, type Side } from "@vm/link";
import { hear } from "./capture.js";
import { Listener } from "./listener.js";
import type { Transcript } from "./transcript.js";

/** What became of some bytes that were sent to a simulator. */
export interface Receipt {
  /** The first reason that it gave for not obeying, and how many it gave in all. */
  reason?: string;
  reasons: number;
}

/** A host's exchange with one simulator, or with a real device, written into a transcript. */
export class Conversation {
  readonly simulation: Simulation;
  readonly #listeners: Record<Side, Listener>;
  #connection: Peer | undefined;
  #receipt: Receipt = { reasons: 0 };
  #isOver = false;

  constructor(
    protocol: Protocol,
    options: Options,
    private readonly transcript: Transcript,
  ) {
    // The timers of a simulator that has been replaced must not run on.
    const clock: Clock = {
      now: () => realClock.now(),
      after: (delay, callback) => realClock.after(delay, () => this.#isOver || callback()),
    };
    this.simulation = protocol.simulate(clock, options);
    this.simulation.onIgnored((ignored) => this.#explain(describeIgnored(ignored)));
    const listen = (from: Side): Listener =>
      new Listener(from, protocol.createDecoder(from, options));
    this.#listeners = { host: listen("host"), device: listen("device") };
  }

  end(): void {
    this.#isOver = true;
  }

  /** Writes down bytes that have crossed a wire. */
  record(from: Side, bytes: Uint8Array): void {
    const listener = this.#listeners[from];
    // A host's bytes come as whole messages, and a device's in any pieces.
    const all = from === "host" ? hear(listener, bytes) : listener.push(bytes);
    for (const heard of all) this.transcript.add(heard);
  }

  /** Writes down what a real device had begun to send when its port was closed. */
  hangUp(): void {
    for (const heard of this.#listeners.device.end()) this.transcript.add(heard);
  }

  /** Gives the simulator one message at a time, so that each reply follows its request. */
  send(bytes: Uint8Array): Receipt {
    this.#receipt = { reasons: 0 };
    const start = this.#listeners.host.position;
    let sent = 0;
    for (const heard of hear(this.#listeners.host, bytes)) {
      const end = heard.offset + heard.length - start;
      this.transcript.add(heard);
      this.#write(bytes.subarray(sent, end));
      sent = end;
    }
    if (sent < bytes.length) this.#write(bytes.subarray(sent));
    const pending = this.#connection?.pending?.();
    if (pending) this.#explain(`is holding ${countOf(pending, "byte")} of no whole message`);
    return this.#receipt;
  }

  apply(input: Message): void {
    this.transcript.add({ from: "you", text: formatMessage(input), isProblem: false });
    this.simulation.apply?.(input);
  }

  /** Connects, so that what the simulator says unasked is heard. */
  connect(): Peer {
    return (this.#connection ??= this.simulation.device.connect({
      write: (reply) => this.record("device", reply),
      close: () => {
        this.#connection = undefined;
        const text = "has closed the connection; the next message opens a new one";
        this.transcript.add({ from: "simulator", text, isProblem: false });
      },
    }));
  }

  #write(bytes: Uint8Array): void {
    this.connect().write(bytes);
  }

  #explain(text: string): void {
    this.transcript.add({ from: "simulator", text, isProblem: true });
    this.#receipt.reason ??= text;
    this.#receipt.reasons++;
  }
}
