import {
  findSystem,
  formatMessage,
  readMessage,
  type Protocol,
  type Scene,
  type Simulation,
} from "@vm/catalog";
import { realClock, type Decoder, type Message, type Peer, type Side } from "@vm/link";

/** A message that has crossed the wire. */
export interface Entry {
  from: Side;
  text: string;
  isError: boolean;
}

/** The conversation and the simulator as they are now. */
export interface Talk {
  log: Entry[];
  state: string[];
  scene?: Scene;
}

const MAX_ENTRIES = 200;
const LONGEST_ENTRY = 240;
const REFRESH_TIME = 100;

function entryOf(from: Side, message: Message): Entry {
  const text = formatMessage(message);
  return {
    from,
    text: text.length > LONGEST_ENTRY ? `${text.slice(0, LONGEST_ENTRY)}…` : text,
    isError: message.type === "error",
  };
}

export class Talker {
  #protocol!: Protocol;
  #simulation!: Simulation;
  #decoders!: Record<Side, Decoder<Message>>;
  #connection: Peer | undefined;
  #log: Entry[] = [];
  #shown = "";

  constructor(private readonly show: (talk: Talk) => void) {}

  /** Returns each side's examples, by their types. */
  async open(system: string): Promise<Record<Side, [type: string, text: string][]>> {
    const protocol = (await findSystem(system)?.load())?.protocol;
    if (!protocol) throw new Error(`There is no protocol ${system}.`);
    this.#protocol = protocol;
    this.reset();
    setInterval(() => this.#report(), REFRESH_TIME);
    const list = (from: Side): [string, string][] =>
      protocol.examples[from].map((message) => [message.type, formatMessage(message)]);
    return { host: list("host"), device: list("device") };
  }

  reset(): void {
    const protocol = this.#protocol;
    this.#connection?.close();
    this.#connection = undefined;
    this.#simulation = protocol.simulate(realClock, {});
    this.#decoders = {
      host: protocol.createDecoder("host", {}),
      device: protocol.createDecoder("device", {}),
    };
    this.#log = [];
  }

  baudRate(): number {
    return this.#protocol.baudRate;
  }

  encode(text: string, from: Side): Uint8Array {
    return this.#protocol.encode(readMessage(text), from, {});
  }

  decode(bytes: Uint8Array, from: Side): Entry[] {
    const decoder = this.#protocol.createDecoder(from, {});
    return [...decoder.push(bytes), ...decoder.end()]
      .slice(0, 10 * MAX_ENTRIES)
      .map((message) => entryOf(from, message));
  }

  /** Logs bytes that have crossed a wire, real or not. */
  record(from: Side, bytes: Uint8Array): void {
    for (const message of this.#decoders[from].push(bytes)) this.#log.push(entryOf(from, message));
    this.#log = this.#log.slice(-MAX_ENTRIES);
  }

  sendToSimulator(bytes: Uint8Array): void {
    const simulation = this.#simulation;
    const isCurrent = (): boolean => simulation === this.#simulation;
    this.record("host", bytes);
    this.#connection ??= simulation.device.connect({
      write: (reply) => {
        if (isCurrent()) this.record("device", reply);
      },
      close: () => {
        if (!isCurrent()) return;
        this.#log.push({
          from: "device",
          text: "The device has closed the connection.",
          isError: true,
        });
        this.#connection = undefined;
      },
    });
    this.#connection.write(bytes);
    this.#report();
  }

  #report(): void {
    const talk = {
      log: this.#log,
      state: this.#simulation.describe(),
      scene: this.#simulation.scene?.(),
    };
    const text = JSON.stringify(talk);
    if (text !== this.#shown) this.show(talk);
    this.#shown = text;
  }
}
