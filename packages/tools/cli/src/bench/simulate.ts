import { Source } from "@vm/asm";
import {
  formatMessage,
  InputError,
  readMessage,
  type Protocol,
  type Simulation,
} from "@vm/catalog";
import { LinkError, serve, toLink, type Clock, type Device, type Link } from "@vm/link";
import { listenTcp } from "@vm/link/node";
import { connect, type Loaded } from "../commands/protocol.js";
import type { SimulateOptions } from "../commands/simulate.js";
import { inputFailure, oneLine, toFailure, usageFailure } from "../errors.js";
import { followInput, isInForeground } from "../io/follow.js";
import { describeGapAsJson } from "../io/queued.js";
import { nameOf } from "../io/read.js";
import { Service } from "../io/service.js";
import { DeviceView } from "../views/device.js";

export async function runSimulator(loaded: Loaded, options: SimulateOptions): Promise<void> {
  const service = new Service();
  const simulator = new SimulatorRun(loaded, options, service);
  await service.run(() => simulator.run());
}

/** One run of `vm simulate`. */
class SimulatorRun {
  readonly #protocol: Protocol;
  readonly #simulation: Simulation;
  readonly #view: DeviceView;

  constructor(
    { protocol, own }: Loaded,
    private readonly options: SimulateOptions,
    private readonly service: Service,
  ) {
    const { stdout, stderr } = service;
    this.#protocol = protocol;
    this.#simulation = protocol.simulate(clockOf(service), own);
    // A screen would be drawn over the events, or from the background over the user's work.
    const hasScreen =
      stderr.isTerminal && !(options.events && stdout.isTerminal) && isInForeground();
    this.#view = new DeviceView(this.#simulation, stderr, hasScreen);
    this.#simulation.onHint?.((hint) => this.#view.say(`hint: ${oneLine(hint)}`));
    stdout.describeGap = describeGapAsJson;
    if (options.events) this.#simulation.onEvent?.((event) => stdout.line(formatMessage(event)));
  }

  async run(): Promise<void> {
    const { tcp, serial } = this.options;
    const { device } = this.#simulation;
    try {
      if (tcp !== undefined) await this.#serveTcp(device, tcp === true ? this.#protocol.port : tcp);
      else if (serial !== undefined) await this.#serveSerial(device, serial);
      else await this.#serveStandardStreams(device);
    } finally {
      this.#view.close();
      this.#simulation.finish?.();
    }
  }

  async #serveTcp(device: Device, port: number | undefined): Promise<void> {
    const { system, host } = this.options;
    if (port === undefined) throw usageFailure(`${system.id} has no usual port, so name one`);
    const onError = (error: unknown): void => {
      if (error instanceof LinkError) this.#view.say(`lost a host: ${oneLine(error.message)}`);
      else this.service.fail(error);
    };
    const listener = await listenTcp(device, { host, port }, { onError });
    this.#begin(`${listener.host}:${listener.port}`);
    await this.service.stopped;
    await listener.close();
  }

  async #serveSerial(device: Device, path: string): Promise<void> {
    const { baud, bootWait = 0, dtr } = this.options;
    const { signal } = this.service;
    const link = await connect({ serial: path, baud, bootWait, dtr }, this.#protocol, signal);
    this.#begin(path);
    const onError = (error: unknown): void => {
      const isLost = error instanceof LinkError && error.cause instanceof Error;
      const lost = "the port has gone, and may have been unplugged";
      this.service.fail(isLost ? inputFailure(path, lost, error) : toFailure(error, path));
    };
    await serve(device, link, { signal, onError });
    if (!signal.aborted) throw inputFailure(path, "the device has hung up, or the port has gone");
  }

  async #serveStandardStreams(device: Device): Promise<void> {
    const { stdout, signal } = this.service;
    const input = toLink(process.stdin);
    const link: Link = {
      read: () => input.read(),
      async write(bytes) {
        stdout.write(bytes);
        await stdout.drained();
        if (stdout.isClosed) await input.close();
      },
      close: () => input.close(),
    };
    const onError = (error: unknown): void => this.service.fail(toFailure(error, nameOf("-")));
    await serve(device, link, { signal, onError });
  }

  #begin(place: string): void {
    this.#view.say(`listening on ${oneLine(place)}`);
    followInput(
      {
        onLine: (text, number) => this.#apply(text, number),
        onFailure: ({ message }) => this.#view.say(`${message}; no more of it is read`),
      },
      this.service.signal,
    );
  }

  #apply(text: string, line: number): void {
    if (process.stdin.isTTY) this.#view.moveOn();
    if (text.trim() === "") return;
    const name = nameOf("-");
    try {
      const input = readMessage(new Source(text, name, line));
      if (!this.#simulation.apply)
        throw new InputError(`${this.options.system.id} takes no inputs`);
      this.#simulation.apply(input);
    } catch (error) {
      const failure = error instanceof RangeError ? new InputError(error.message) : error;
      this.#view.say(toFailure(failure, `${name}:${line}`).message);
    }
  }
}

/** The device's timers do not keep the process alive, and one that throws ends the service. */
function clockOf(service: Service): Clock {
  return {
    now: () => performance.now(),
    after(delay, callback) {
      const guarded = (): void => {
        try {
          callback();
        } catch (error) {
          service.fail(error);
        }
      };
      const timer = setTimeout(guarded, Math.min(delay, 2 ** 31 - 1)).unref();
      return () => clearTimeout(timer);
    },
  };
}
