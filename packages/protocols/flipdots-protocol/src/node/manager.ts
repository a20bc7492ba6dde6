import { setTimeout as sleep } from "node:timers/promises";
import type { BytesLike } from "@vm/binary";
import { defaultsOf, PORT, Simulator, type Value } from "@vm/flipdots-protocol";
import type { Device } from "@vm/link";
import { listenTcp, type Listener } from "@vm/link/node";
import { readApp, type AppOptions } from "./app-package.js";
import { ManagerError } from "./errors.js";
import { launch, type RunningApp } from "./launch.js";
import { describeEnd, type AppStatus, type News } from "./news.js";
import { checkOrder, type Order } from "./orders.js";
import type { Installation, Repository } from "./repository.js";
import { checkValue } from "./values.js";

/** How a {@link Manager} is set up. */
export interface ManagerOptions {
  /** The driver. Default: one of 56 × 14 dots that obeys only the manager's apps. */
  driver?: Simulator;
  /** The address that the driver listens on. Default: 127.0.0.1. */
  host?: string;
  /** Its port; 0 picks a free one. Default: 44000. */
  port?: number;
  /** The milliseconds that an app has to give the driver its UID. Default: 30,000. */
  timeout?: number;
  /** Is told of all that happens to the apps. Default: nobody is. */
  onNews?: (news: News) => void;
}

const TIMEOUT = 30_000;
/** What an app sent just before it ended may reach the driver a little later. */
const LAST_WORDS_MILLISECONDS = 500;
/** Where an app finds a driver that listens on every address. */
const LOOPBACKS: Partial<Record<string, string>> = { "0.0.0.0": "127.0.0.1", "::": "::1" };

/**
 * Runs the apps of a repository on a driver. It does one thing at a time, in the order of the calls.
 * {@link Manager.listen} returns one.
 */
export class Manager {
  /** The driver that the apps draw on. */
  readonly driver: Simulator;
  readonly #repository: Repository;
  readonly #timeout: number;
  readonly #report: (news: News) => void;
  readonly #running = new Map<string, RunningApp>();
  readonly #closing = new AbortController();
  #listener: Listener | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  /** Is called whenever the driver has been sent something. */
  #onHeard: (() => void) | undefined;

  private constructor(repository: Repository, options: ManagerOptions) {
    this.driver = options.driver ?? new Simulator({ uids: [] });
    this.#repository = repository;
    this.#timeout = options.timeout ?? TIMEOUT;
    this.#report = options.onNews ?? (() => undefined);
  }

  /**
   * Puts the driver on its port, and goes on to start each app that the repository has as started.
   * The repository is closed with the manager, or at once if this fails.
   */
  static async listen(repository: Repository, options: ManagerOptions = {}): Promise<Manager> {
    const manager = new Manager(repository, options);
    // To Node an empty host is every address.
    const address = { host: options.host || undefined, port: options.port ?? PORT };
    manager.#listener = await listenTcp(manager.#device(), address).catch((error: unknown) => {
      repository.close();
      throw error;
    });
    for (const { definition, isStarted } of repository.list()) {
      if (isStarted) void manager.#resume(definition.id);
    }
    return manager;
  }

  /** Where the driver listens. */
  get address(): { host: string; port: number } {
    const { host = "", port = 0 } = this.#listener ?? {};
    return { host, port };
  }

  /** The apps, once all that was asked before is done. */
  list(): Promise<AppStatus[]> {
    return this.#inTurn(() =>
      this.#repository.list().map(({ definition, values }) => ({
        ...definition,
        values: { ...defaultsOf(definition), ...values },
        isRunning: this.#running.has(definition.id),
      })),
    );
  }

  /** Adds or updates an app, from what `readApp` takes. One that is to run is started again. */
  install(from: string | BytesLike, options?: AppOptions): Promise<Installation> {
    return this.#inTurn(async () => {
      const app = readApp(from, options);
      const { id } = app.definition;
      const wasRunning = await this.#end(id);
      let installation: Installation;
      try {
        installation = this.#repository.install(app);
      } catch (error) {
        if (wasRunning) await this.#launch(id);
        throw error;
      }
      this.#report({ type: "installed", ...installation });
      if (this.#repository.get(id).isStarted) await this.#launch(id);
      return installation;
    });
  }

  /** Stops an app, and deletes it with its settings. */
  remove(id: string): Promise<void> {
    return this.#inTurn(async () => {
      await this.#end(id);
      this.#repository.remove(id);
      this.#report({ type: "removed", id });
    });
  }

  /** Starts an app, now and whenever a manager starts. Resolves once the driver has its UID. */
  start(id: string): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#running.has(id)) return this.#report({ type: "started", id });
      await this.#launch(id);
    });
  }

  /** Ends an app, which then stays in the repository and is not started again. */
  stop(id: string): Promise<void> {
    return this.#inTurn(async () => {
      this.#repository.setStarted(id, false);
      if (!(await this.#end(id))) this.#report({ type: "stopped", id });
    });
  }

  /** Stores a property. A running app is sent a dynamic one, and is started again for any other. */
  set(id: string, name: string, value: Value): Promise<void> {
    return this.#inTurn(async () => {
      const { dynamic } = checkValue(this.#repository.get(id).definition, name, value);
      this.#repository.set(id, name, value);
      if (dynamic) this.#running.get(id)?.set(name, value);
      this.#report({ type: "set", id, name, value });
      if (!dynamic && (await this.#end(id))) await this.#launch(id);
    });
  }

  /** Carries out an order, whose result comes as news. */
  async apply(order: Order): Promise<void> {
    checkOrder(order);
    switch (order.type) {
      case "install":
        await this.install(order.path, { command: order.command });
        return;
      case "set":
        return this.set(order.id, order.name, order.value);
      case "list":
        return this.#report({ type: "apps", apps: await this.list() });
      case "show": {
        const picture = await this.#inTurn(() => String(this.driver.display));
        return this.#report({ type: "display", rows: picture.split("\n") });
      }
      default:
        return this[order.type](order.id);
    }
  }

  /** Ends every app and the driver. The repository still has those apps as started. */
  async close(): Promise<void> {
    this.#closing.abort();
    const endAll = (): Promise<unknown> =>
      Promise.all([...this.#running.keys()].map((id) => this.#end(id)));
    await Promise.all([endAll(), this.#queue]);
    await this.#listener?.close();
    this.#repository.close();
  }

  #inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.#queue.then(() => {
      this.#checkOpen();
      return work();
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  #checkOpen(): void {
    if (this.#closing.signal.aborted) throw new ManagerError("the manager is closed");
  }

  #device(): Device {
    return {
      connect: (host) => {
        const peer = this.driver.connect(host);
        const write = (bytes: Uint8Array): void => {
          peer.write(bytes);
          this.#onHeard?.();
        };
        return { ...peer, write };
      },
    };
  }

  async #resume(id: string): Promise<void> {
    await this.#inTurn(async () => {
      try {
        await this.#launch(id);
      } catch (error) {
        if (this.#closing.signal.aborted) return;
        this.#report({ type: "failed", id, reason: (error as Error).message });
      }
    }).catch(() => undefined);
  }

  async #launch(id: string): Promise<void> {
    this.#checkOpen();
    const app = await this.#spawn(id);
    try {
      const fault = await this.#awaitUid(app);
      this.#checkOpen();
      if (fault !== undefined) throw new ManagerError(`${id} ${fault}`);
      this.#repository.setStarted(id, true);
    } catch (error) {
      await app.stop();
      throw error;
    }
    this.#running.set(id, app);
    this.#report({ type: "started", id });
    void app.exited.then((status) => {
      if (this.#running.get(id) !== app) return;
      this.#running.delete(id);
      this.#report({ type: "exited", id, status });
    });
  }

  async #spawn(id: string): Promise<RunningApp> {
    const installed = this.#repository.get(id);
    const [program, ...args] = installed.command;
    const { host, port } = this.address;
    return launch({
      definition: installed.definition,
      values: installed.values,
      // A service's PATH seldom has the Node that runs it.
      command: [program === "node" ? process.execPath : program, ...args],
      folder: this.#repository.pathOf(installed),
      driver: this.driver,
      address: { host: LOOPBACKS[host] ?? host, port },
      isolated: true,
      onOutput: (line) => this.#report({ type: "output", id, line }),
    }).catch((cause: unknown) => {
      throw new ManagerError(`${id} cannot be started: ${(cause as Error).message}`, { cause });
    });
  }

  /** Undefined once the app has named itself to the driver, or else what it has done instead. */
  async #awaitUid({ uid, exited }: RunningApp): Promise<string | undefined> {
    const over = new AbortController();
    const pause = (milliseconds: number): Promise<unknown> =>
      sleep(milliseconds, undefined, {
        signal: AbortSignal.any([over.signal, this.#closing.signal]),
      }).catch(() => undefined);
    try {
      return await Promise.race([
        new Promise<undefined>((resolve) => {
          this.#onHeard = () => this.driver.apps.includes(uid) && resolve(undefined);
        }),
        pause(this.#timeout).then(() => `has not sent the driver its UID in ${this.#timeout} ms`),
        exited.then(async (status) => {
          await pause(LAST_WORDS_MILLISECONDS);
          return `has ended ${describeEnd(status)} before it sent the driver its UID`;
        }),
      ]);
    } finally {
      this.#onHeard = undefined;
      over.abort();
    }
  }

  /** Returns whether the app was running. */
  async #end(id: string): Promise<boolean> {
    const app = this.#running.get(id);
    if (!app) return false;
    this.#running.delete(id);
    await app.stop();
    this.#report({ type: "stopped", id });
    return true;
  }
}
