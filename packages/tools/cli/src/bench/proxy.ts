import { LinkError, type Link } from "@vm/link";
import { acceptTcp, openSerial } from "@vm/link/node";
import { formatEntry, formatHeader, Relay, Switchboard } from "@vm/link/recording";
import type { Entry, RecordingHeader } from "@vm/link/recording";
import { checkDevice, codecOf, connect, type Loaded } from "../commands/protocol.js";
import type { ProxyOptions } from "../commands/proxy.js";
import { inputFailure, oneLine, usageFailure } from "../errors.js";
import { GrowingFile } from "../io/append.js";
import { isPrinted, openOutput } from "../io/output.js";
import { describeGapAsJson } from "../io/queued.js";
import { Service } from "../io/service.js";
import { ConversationView } from "../views/conversation.js";

export async function runProxy(loaded: Loaded, options: ProxyOptions): Promise<void> {
  const { listen, listenSerial, record } = options;
  if (listen === undefined && listenSerial === undefined) {
    throw usageFailure("say where the host is, with --listen or --listen-serial");
  }
  checkDevice(options);
  if (record !== undefined) {
    if (isPrinted(record)) throw usageFailure("--record needs a file; the output has the messages");
    openOutput(record, "--record");
  }
  const service = new Service();
  const proxy = new ProxyRun(loaded, options, service);
  await service.run(() => proxy.run());
}

/** One run of `vm proxy`. */
class ProxyRun {
  readonly #relay = new Relay({ onEntry: (entry) => this.#note(entry) });
  readonly #view: ConversationView;
  /** What has been opened, and has to be closed. */
  readonly #opened: Pick<Link, "close">[] = [];
  #file: GrowingFile | undefined;

  constructor(
    private readonly loaded: Loaded,
    private readonly options: ProxyOptions,
    private readonly service: Service,
  ) {
    this.#view = new ConversationView(codecOf(loaded), service.stdout, options.json);
    if (options.json) service.stdout.describeGap = describeGapAsJson;
  }

  async run(): Promise<void> {
    const { listenSerial, serial } = this.options;
    try {
      if (listenSerial !== undefined) await this.#serveSerialHost(listenSerial);
      else if (serial !== undefined) await this.#shareSerialDevice();
      else await this.#listen((host, address) => this.#connectHost(host, address));
      await this.service.stopped;
      await this.#relay.stop();
    } finally {
      await Promise.allSettled(this.#opened.map((each) => each.close()));
      this.#file?.close();
    }
  }

  async #serveSerialHost(path: string): Promise<void> {
    const device = this.#own(await this.#connect());
    const host = this.#own(
      await openSerial(path, this.options.baud ?? this.loaded.protocol.baudRate),
    );
    this.#begin(path);
    this.#joinInBackground(host, device);
  }

  /** The port stays open between hosts, since opening it may reset the board. */
  async #shareSerialDevice(): Promise<void> {
    const device = this.#own(await this.#connect());
    const switchboard = this.#own(new Switchboard());
    await this.#listen(async (host, address) => {
      if (await switchboard.admit(host)) this.#say(`${address} has the serial port`);
      else this.#say(`hung up on ${address}: another host has the serial port`);
    });
    this.#joinInBackground(switchboard, device);
  }

  async #connectHost(host: Link, address: string): Promise<void> {
    let device: Link;
    try {
      device = await this.#connect();
    } catch (error) {
      await host.close();
      if (this.service.signal.aborted) return;
      if (!(error instanceof LinkError)) throw error;
      return this.#say(`hung up on ${address}: ${error.message}`);
    }
    await this.#relay.join(host, device);
  }

  #joinInBackground(host: Link, device: Link): void {
    this.#relay.join(host, device).catch((error: unknown) => this.service.fail(error));
  }

  async #listen(serve: (host: Link, address: string) => Promise<void>): Promise<void> {
    const { host, listen: port = 0 } = this.options;
    const listener = await acceptTcp({ host, port }, (link, address) => {
      serve(link, address).catch((error: unknown) => this.service.fail(error));
    });
    this.#own(listener);
    this.#begin(`${listener.host}:${listener.port}`);
  }

  /** An older recording is replaced only now, when the proxy is known to work. */
  #begin(place: string): void {
    const { record, system } = this.options;
    const options = this.loaded.own as RecordingHeader["options"];
    if (record !== undefined) this.#file = new GrowingFile(record);
    this.#file?.append(formatHeader({ system: system.id, options }));
    this.#say(`listening on ${place}`);
  }

  #note(entry: Entry): void {
    this.#file?.append(formatEntry(entry));
    this.#view.show(entry);
    this.#view.remind(entry, (text) => this.#say(text));
    const { listenSerial, serial, tcp } = this.options;
    if (entry.type !== "end" || (listenSerial ?? serial) === undefined) return;
    // A serial port has one connection, and without that there is nothing left to do.
    const device = tcp ? `${tcp.host ?? "127.0.0.1"}:${tcp.port}` : serial;
    const place = entry.from === "host" ? listenSerial : device;
    this.service.fail(inputFailure(place ?? "vm", `the ${entry.from} has gone`));
  }

  #connect(): Promise<Link> {
    return connect(this.options, this.loaded.protocol, this.service.signal);
  }

  #own<Opened extends Pick<Link, "close">>(opened: Opened): Opened {
    this.#opened.push(opened);
    return opened;
  }

  #say(text: string): void {
    this.service.stderr.line(oneLine(text));
  }
}
