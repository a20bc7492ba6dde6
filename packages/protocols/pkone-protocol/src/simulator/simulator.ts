import { decodeLatin1 } from "@vm/binary";
import { checkInput, Emitter, Hosts, isFramingError, realClock } from "@vm/link";
import type { Clock, Device, FramingError, Ignored, Peer } from "@vm/link";
import { createDecoder } from "../decode.js";
import { encode } from "../encode.js";
import type { Board, Colour, Command, OnCoil, Reply, SwitchChange } from "../messages.js";
import type { Versions, WatchdogTimeout } from "../messages.js";
import { Extension } from "./extension.js";
import { Lightshow } from "./lightshow.js";
import { MpfWatch } from "./mpf-watch.js";
import { ignore, refuse, type Objection } from "./objection.js";

/** How a {@link Simulator} behaves. */
export interface SimulatorOptions {
  /** How it answers a reset and an empty address. Mission Pinball Framework needs "mpf". Default: "document". */
  dialect?: "document" | "mpf";
  /** Default: an Extension at address 0, and an RGB Lightshow at 1. */
  boards?: readonly BoardOptions[];
  /** What the Nano says of itself. Default: firmware 1.1 on hardware 1, which boards also default to. */
  versions?: Versions;
  /** The clock that the device runs by. Default: the real one. */
  clock?: Clock;
}

/** A board of a {@link Simulator}. By default an Extension has its 48 volts, and a Lightshow is RGB. */
export type BoardOptions = Pick<Board, "address" | "kind"> & Partial<Omit<Board, "type">>;

/** What a {@link Simulator} tells its listeners. */
export interface SimulatorEvents {
  /** A coil's power, from 0 to 99, has changed. */
  coil: OnCoil & { power: number };
  /** A command has had no effect, or bytes were no command. It comes before the reply. */
  ignored: Ignored<Command>;
  /** All that the device does, as plain data. */
  event: DeviceEvent;
  /** A host seems to need the other dialect. */
  hint: string;
}

/**
 * What a {@link Simulator} does. A command stands for itself once it has changed a setting, a rule,
 * a servo or a light. Those that drive a coil show as its power.
 */
export type DeviceEvent =
  ({ type: "coil" } & SimulatorEvents["coil"]) | SwitchChange | WatchdogTimeout | Command;

/** What the world can do to a {@link Simulator}: a ball or a player closes or opens a switch. */
export interface Input extends Omit<SwitchChange, "type"> {
  /** The kind of input. */
  type: "set-switch";
}

const UNKNOWN_OPCODE = 1000;
const INVALID_ARGUMENTS = 1001;
const COIL_DRIVES: Command["type"][] = ["pulse-coil", "hold-coil", "release-coil"];
const DEFAULT_BOARDS: BoardOptions[] = [
  { address: 0, kind: "extension" },
  { address: 1, kind: "lightshow" },
];

/**
 * A Nano with its boards. A reply goes to the host that has asked, and to any that has never spoken.
 * Every host hears of switches and of the watchdog.
 */
export class Simulator extends Emitter<SimulatorEvents> implements Device {
  /** Its boards, by rising address. */
  readonly boards: readonly Board[];
  readonly #isMpf: boolean;
  readonly #versions: Versions;
  readonly #clock: Clock;
  readonly #parts = new Map<number, Extension | Lightshow>();
  readonly #hosts = new Hosts();
  #watchdog: { timeout: number; cancel(): void } | undefined;

  constructor({
    dialect,
    boards = DEFAULT_BOARDS,
    versions = { firmware: "1.1", hardware: 1 },
    clock = realClock,
  }: SimulatorOptions = {}) {
    super();
    this.#isMpf = dialect === "mpf";
    this.#versions = versions;
    this.#clock = clock;
    this.boards = boards
      .map((board): Board => ({
        type: "board",
        ...versions,
        ...(board.kind === "extension" ? { power48v: true } : { leds: "rgb" }),
        ...board,
      }))
      .sort((a, b) => a.address - b.address);
    for (const board of this.boards) this.#add(board);
  }

  /** Whether the watchdog is running. */
  get isWatching(): boolean {
    return this.#watchdog !== undefined;
  }

  connect(host: Peer): Peer {
    const decoder = createDecoder("host");
    const watch = new MpfWatch(this.#clock, (hint) => this.emit("hint", hint));
    this.#hosts.add(host);
    return {
      write: (bytes) => {
        if (bytes.length > 0) this.#hosts.noteSpeaker(host);
        for (const event of decoder.push(bytes)) {
          if (!this.#isMpf) watch.note(event);
          for (const reply of this.#answer(event)) this.#hosts.send(encode(reply), host);
        }
      },
      close: () => {
        watch.stop();
        this.#hosts.delete(host);
        for (const event of decoder.end().filter(isFramingError))
          this.#object(event, ignore(event.message), []);
      },
      pending: () => decoder.pending ?? 0,
    };
  }

  /** Takes an input that may have come as JSON. Throws for one that is wrong, and changes nothing. */
  apply(input: Input): void {
    checkInput(input, {
      "set-switch": { address: undefined, switch: undefined, active: undefined },
    });
    this.setSwitch(input.address, input.switch, input.active);
  }

  /** Closes or opens a switch, as a ball or a player would. */
  setSwitch(address: number, number: number, active: boolean): void {
    const change = { type: "switch", address, switch: number, active } as const;
    encode(change);
    const board = this.#partAt(address, Extension);
    if (board.switches.has(number) === active) return;
    this.emit("event", change);
    board.setSwitch(number, active);
    this.#hosts.send(encode(change));
  }

  /** The numbers of an Extension's closed switches. */
  switches(address: number): number[] {
    return [...this.#partAt(address, Extension).switches].sort((a, b) => a - b);
  }

  /** The power of each coil of an Extension, coil 1 first. */
  coils(address: number): number[] {
    return this.#partAt(address, Extension).coils.map(({ power }) => power);
  }

  /** A servo's position as it was sent. Undefined if it is not being driven. */
  servo(address: number, number: number): number | undefined {
    return this.#partAt(address, Extension).servos.get(number);
  }

  /** The numbers of a Lightshow's plain LEDs that are lit. */
  leds(address: number): number[] {
    return [...this.#partAt(address, Lightshow).leds].sort((a, b) => a - b);
  }

  /** The colour that a WS281x LED has now. */
  pixel(address: number, group: number, led: number): Colour {
    return this.#partAt(address, Lightshow).colourOf(group, led);
  }

  #add(board: Board): void {
    const { address, kind, leds } = board;
    encode(board);
    if (this.#parts.has(address)) throw new RangeError(`two boards have the address ${address}`);
    if (kind === "lightshow" && address > 3)
      throw new RangeError("a Lightshow has an address from 0 to 3");
    const onCoil = (coil: number, power: number): void => {
      this.emit("coil", { address, coil, power });
      this.emit("event", { type: "coil", address, coil, power });
    };
    this.#parts.set(
      address,
      kind === "extension"
        ? new Extension(this.#clock, onCoil)
        : new Lightshow(this.#clock, leds === "rgbw" ? 4 : 3),
    );
  }

  #partAt<Part>(address: number, kind: abstract new (...args: never[]) => Part): Part {
    const part = this.#parts.get(address);
    if (part instanceof kind) return part;
    throw new RangeError(`no board of that kind has the address ${address}`);
  }

  #answer(event: Command | FramingError): Reply[] {
    if (isFramingError(event)) {
      const objection = event.code === "noise" ? ignore(event.message) : refuse(event.message);
      return this.#object(event, objection, []);
    }
    const part = "address" in event ? this.#parts.get(event.address) : undefined;
    const noBoard = "address" in event && !part ? `no board has the address ${event.address}` : "";
    const ack: Reply[] = [{ type: "ack", opcode: decodeLatin1(encode(event), 0, 3) }];
    switch (event.type) {
      case "get-controller":
        return [{ type: "controller", ...this.#versions }];
      case "get-board":
        if (part) return this.boards.filter(({ address }) => address === event.address);
        if (this.#isMpf) return [{ type: "no-board", address: event.address }];
        return this.#object(
          event,
          ignore(`${noBoard}, and the document has no reply for that`),
          [],
        );
      case "get-switches": {
        if (part instanceof Extension)
          return [
            { type: "switches", address: event.address, active: this.switches(event.address) },
          ];
        const reason = noBoard || "the board there is a Lightshow, which has no switches";
        return this.#object(event, refuse(reason), []);
      }
      case "reset":
        this.emit("event", event);
        return this.#reset();
      case "start-watchdog":
      case "stop-watchdog":
        this.#watch(event.type === "start-watchdog" ? event.timeoutMs : 0);
        this.emit("event", event);
        return ack;
      case "feed-watchdog":
        if (!this.#watchdog) return this.#object(event, ignore("the watchdog is not running"), ack);
        this.#watch(this.#watchdog.timeout);
        return ack;
      default: {
        const objection = part ? part.obey(event) : refuse(noBoard);
        if (objection) return this.#object(event, objection, ack);
        if (!COIL_DRIVES.includes(event.type)) this.emit("event", event);
        return ack;
      }
    }
  }

  /** Tells the listeners, and gives a failure for a refusal, or else the usual replies. */
  #object(message: Command | FramingError, objection: Objection, usual: Reply[]): Reply[] {
    this.emit("ignored", { message, ...objection });
    if (!objection.isRefused) return usual;
    const isUnknown = isFramingError(message) && message.code === "opcode";
    return [{ type: "failure", code: isUnknown ? UNKNOWN_OPCODE : INVALID_ARGUMENTS }];
  }

  #reset(): Reply[] {
    this.#watch(0);
    for (const part of this.#parts.values()) part.reset();
    if (this.#isMpf) return [{ type: "reset-done" }];
    const boards = this.boards.map(({ address, kind }): Reply => ({
      type: "reset-done",
      address,
      kind,
    }));
    return [{ type: "reset-done", kind: "nano" }, ...boards];
  }

  #watch(timeout: number): void {
    const expire = (): void => {
      this.#watchdog = undefined;
      this.emit("event", { type: "watchdog-timeout" });
      for (const part of this.#parts.values()) part.disable();
      this.#hosts.send(encode({ type: "watchdog-timeout" }));
    };
    this.#watchdog?.cancel();
    this.#watchdog =
      timeout > 0 ? { timeout, cancel: this.#clock.after(timeout, expire) } : undefined;
  }
}
