import type { Message } from "@vm/link";
import type { Entry } from "./entries.js";
import { RecordingError } from "./file.js";
import { siftersOf, type Finding, type SiftedCodec, type Sifter } from "./sieve.js";

// Turns a recording into what a replay has to do and to wait for, in order.

/** A message that the device has to send again. */
export interface Expectation extends Finding {
  /** When it was recorded. */
  time: number;
  /** The host's last message before it. */
  after: Message | undefined;
}

/** What is expected of the device on one connection. */
export interface Part {
  connection: number;
  expectations: Expectation[];
  /** How many chunks the host sends. */
  sends: number;
  /** Whether the device is seen to stay after its last message. A host may leave too soon for that. */
  staysOn: boolean;
  /** Whether the recording stops where more of the device's answer may have been on its way. */
  isCut: boolean;
}

export type Action =
  | { type: "open" | "end" | "expect-hang-up" | "close" }
  | { type: "send"; bytes: Uint8Array }
  | { type: "expect"; expectation: Expectation };

export type Step = Action & { time: number; part: Part };

export interface Script {
  steps: Step[];
  /** The device's messages that the outside world has caused. */
  outside: Message[];
}

/** Things that are closer together than this may have crossed on the wire. */
const CROSSING = 100;
/** A replay sits through no more than this of the silence at a recording's end. */
const LONGEST_LAST_SILENCE = 1000;

export function writeScript(entries: readonly Entry[], codec: SiftedCodec): Script {
  const lastData = entries.findLast(({ type }) => type === "data");
  if (!lastData || !entries.some((entry) => entry.type === "data" && entry.from === "host")) {
    throw new RecordingError("no host sends anything in the recording, so nothing can be tested");
  }
  const script: Script = { steps: [], outside: [] };
  const writers = new Map<number, PartWriter>();
  const sifterFor = siftersOf(codec);
  let time = 0;
  for (const entry of entries) {
    time = Math.min(entry.time, lastData.time + LONGEST_LAST_SILENCE);
    if (entry.type === "stop") break;
    const { connection } = entry;
    const writer =
      writers.get(connection) ?? new PartWriter(script, connection, sifterFor(connection));
    writers.set(connection, writer);
    writer.add({ ...entry, time });
  }
  for (const writer of writers.values()) writer.close(time);
  return script;
}

/** Adds one connection's steps to a script. */
class PartWriter {
  readonly #script: Script;
  readonly #part: Part;
  readonly #sifter: Sifter;
  #time = 0;
  #lastData: { time: number; isRequest: boolean } | undefined;
  #hasHostEnded = false;
  #hasDeviceEnded = false;
  #isClosed = false;

  constructor(script: Script, connection: number, sifter: Sifter) {
    this.#script = script;
    this.#part = { connection, expectations: [], sends: 0, staysOn: false, isCut: false };
    this.#sifter = sifter;
  }

  add(entry: Exclude<Entry, { type: "stop" }>): void {
    this.#time = entry.time;
    if (entry.type === "open") return this.#step({ type: "open" });
    // What a host sends to a device that has hung up can have no answer.
    if (this.#isClosed) return;
    if (entry.type === "close") return this.close(entry.time);
    if (entry.type === "end") return entry.from === "host" ? this.#endHost() : this.#endDevice();
    this.#lastData = { time: entry.time, isRequest: entry.from === "host" };
    if (entry.from === "host") return this.#send(entry.bytes);
    for (const expectation of this.#expect(this.#sifter.hearDevice(entry.bytes))) {
      this.#step({ type: "expect", expectation });
    }
  }

  close(time: number): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#time = time;
    const isQuiet = time - (this.#lastData?.time ?? -Infinity) > CROSSING;
    const isOwing = this.#sifter.isInMessage || Boolean(this.#lastData?.isRequest);
    this.#part.isCut = !this.#hasDeviceEnded && !isQuiet && isOwing;
    this.#part.staysOn = isQuiet && (this.#hasHostEnded || !this.#hasDeviceEnded);
    // These are known only once the replay's connection has ended too, so no step waits for them.
    if (!this.#part.isCut) this.#expect(this.#sifter.end());
    this.#step({ type: "close" });
  }

  #send(bytes: Uint8Array): void {
    this.#sifter.hearHost(bytes);
    this.#part.sends++;
    this.#step({ type: "send", bytes });
  }

  #endHost(): void {
    this.#hasHostEnded = true;
    this.#step({ type: "end" });
  }

  #endDevice(): void {
    this.#hasDeviceEnded = true;
    if (!this.#hasHostEnded) this.#step({ type: "expect-hang-up" });
    this.close(this.#time);
  }

  #expect(findings: Finding[]): Expectation[] {
    const expectations: Expectation[] = [];
    for (const finding of findings) {
      if (finding.kind === "outside") {
        this.#script.outside.push(finding.message);
        continue;
      }
      const expectation = { ...finding, time: this.#time, after: this.#sifter.lastRequest };
      expectations.push(expectation);
      this.#part.expectations.push(expectation);
    }
    return expectations;
  }

  #step(action: Action): void {
    this.#script.steps.push({ ...action, time: this.#time, part: this.#part });
  }
}
