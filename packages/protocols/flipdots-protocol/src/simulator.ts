import { Emitter, isFramingError } from "@vm/link";
import type { Device, FramingError, Ignored, Peer } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import { Frame } from "./frame.js";
import { COLOURS, type HostMessage, type Size } from "./messages.js";

/** How a {@link Simulator} behaves. The size is 56 × 14 by default. */
export interface SimulatorOptions extends Partial<Size> {
  /** What shows where every app is transparent. Default: "dark". */
  background?: "dark" | "light";
  /** The only UIDs that it takes. Default: any. */
  uids?: Iterable<string>;
  /** Whether to obey an app that sends no UID, as some clients do not. Default: false. */
  anonymous?: boolean;
}

/** What a {@link Simulator} tells its listeners. */
export interface SimulatorEvents {
  /** An app has drawn or left. Read `display` for the picture. */
  change: undefined;
  /** A command has had no effect, or bytes were no command. To refuse is to hang up. */
  ignored: Ignored<HostMessage>;
  /** All that the device does, as plain data. */
  event: DeviceEvent;
}

/** What a {@link Simulator} does. */
export type DeviceEvent =
  /** An app has named itself, or has gone. An anonymous app's UID is empty. */
  | { type: "joined" | "left"; uid: string }
  /** Dots have flipped. Each row has `#` for a light dot and `.` for a dark one. */
  | { type: "display"; rows: string[] };

interface App {
  host: Peer;
  uid?: string;
  /** Made when it first draws, so an idle app costs nothing. */
  layer?: Frame;
  isGone?: boolean;
}

const TRANSPARENT = /* @__PURE__ */ COLOURS.indexOf("transparent");

/** The driver. Each app draws on a layer of its own, above those that were named before it. */
export class Simulator extends Emitter<SimulatorEvents> implements Device {
  /** The UIDs that it takes, if it has a list. A manager adds to it. */
  readonly uids: Set<string> | undefined;
  readonly #options: SimulatorOptions;
  /** The lowest first. */
  readonly #apps = new Set<App>();
  readonly #display: Frame;
  #isStale = false;
  #changes = 0;
  /** The picture of the last `display` event. */
  #announced: string | undefined;

  constructor(options: SimulatorOptions = {}) {
    super();
    this.#options = options;
    this.#display = new Frame(options, options.background);
    this.uids = options.uids && new Set(options.uids);
  }

  /** What the dots show. When the last app that has drawn leaves, they stay as they are. */
  get display(): Frame {
    if (this.#isStale) this.#compose();
    return this.#display;
  }

  /** The UIDs of the apps that it obeys, the lowest first. An anonymous app's is empty. */
  get apps(): string[] {
    return Array.from(this.#apps, ({ uid = "" }) => uid);
  }

  connect(host: Peer): Peer {
    const decoder = createDecoder("host", this.#display);
    const app: App = { host };
    if (this.#options.anonymous) this.#add(app);
    return {
      write: (bytes) => {
        const before = this.#changes;
        for (const event of decoder.push(bytes)) this.#handle(app, event);
        if (this.#changes !== before) this.#announceChange();
      },
      close: () => {
        for (const event of decoder.end().filter(isFramingError))
          this.#ignore(event, event.message);
        this.#remove(app);
      },
      pending: () => decoder.pending ?? 0,
    };
  }

  #handle(app: App, event: HostMessage | FramingError): void {
    const { width, height } = this.#display;
    if (app.isGone) {
      this.#ignore(event, "the driver has hung up");
    } else if (isFramingError(event)) {
      if (event.code === "uid") this.#refuse(app, event, event.message);
      else this.#ignore(event, event.message);
    } else if (event.type === "uid") {
      if (this.uids?.has(event.uid) === false)
        return this.#refuse(app, event, "the UID is not on the driver's list");
      app.uid = event.uid;
      this.#add(app);
    } else if (!this.#apps.has(app)) {
      this.#ignore(event, "the driver obeys an app only after its uid");
    } else if (event.type === "get-resolution") {
      app.host.write(encode({ type: "resolution", width, height }));
    } else {
      app.layer ??= new Frame(this.#display, "transparent");
      if (event.type === "frame") app.layer.pixels.set(event.pixels);
      else if (app.layer.has(event.x, event.y))
        app.layer.set(event.x, event.y, event.type === "pixel" ? event.colour : event.type);
      else this.#ignore(event, `x must be from 0 to ${width - 1}, and y from 0 to ${height - 1}`);
      this.#isStale = true;
      this.#changes++;
    }
  }

  #ignore(message: HostMessage | FramingError, reason: string): void {
    this.emit("ignored", { message, reason, isRefused: false });
  }

  #refuse(app: App, message: HostMessage | FramingError, reason: string): void {
    this.emit("ignored", { message, reason, isRefused: true });
    this.#remove(app);
    app.host.close();
  }

  #add(app: App): void {
    this.#apps.add(app);
    this.emit("event", { type: "joined", uid: app.uid ?? "" });
  }

  #remove(app: App): void {
    const isLast = ![...this.#apps].some((other) => other !== app && other.layer);
    if (isLast && this.#isStale) this.#compose();
    app.isGone = true;
    if (!this.#apps.delete(app)) return;
    this.emit("event", { type: "left", uid: app.uid ?? "" });
    if (!app.layer || isLast) return;
    this.#isStale = true;
    this.#announceChange();
  }

  #announceChange(): void {
    this.emit("change", undefined);
    if (!this.isHeard("event")) return;
    const picture = String(this.display);
    if (picture === this.#announced) return;
    this.#announced = picture;
    this.emit("event", { type: "display", rows: picture.split("\n") });
  }

  #compose(): void {
    const { pixels } = this.#display;
    pixels.fill(COLOURS.indexOf(this.#options.background ?? "dark"));
    for (const { layer } of this.#apps) {
      layer?.pixels.forEach((code, dot) => {
        if (code !== TRANSPARENT) pixels[dot] = code;
      });
    }
    this.#isStale = false;
  }
}
