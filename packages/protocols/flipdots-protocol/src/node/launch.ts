import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { defaultsOf, EncodeError, formatProperties, PORT } from "@vm/flipdots-protocol";
import type { Definition, Simulator, Value, Values } from "@vm/flipdots-protocol";
import { checkValue } from "./values.js";

/** What {@link launch} starts. */
export interface LaunchOptions {
  /** The app's properties. */
  definition: Definition;
  /** The program and its arguments, to which the path of the `.properties` file is added. */
  command: readonly string[];
  /** The properties that are not to have their defaults. */
  values?: Values;
  /** The driver, if it is ours. Its list of UIDs, if it has one, holds the app's while that runs. */
  driver?: Simulator;
  /** Where the driver listens. Default: 127.0.0.1 and 44000. */
  address?: { host?: string; port?: number };
  /** The folder that it runs in. Default: this process's. */
  folder?: string;
  /** Takes each line that it prints. Default: it prints where this process does. */
  onOutput?: (line: string) => void;
  /**
   * Whether it has a process group of its own, which Ctrl-C does not reach. `stop` then sends the
   * whole group SIGTERM after half a second, and kills it after one. Default: false.
   */
  isolated?: boolean;
}

/** A FlipApp's process. {@link launch} returns one. */
export interface RunningApp {
  /** What it names itself to the driver. */
  uid: string;
  /** Resolves when it has ended, with its exit status, or null if a signal ended it. */
  exited: Promise<number | null>;
  /** Changes a dynamic property. */
  set(name: string, value: Value): void;
  /** Ends its input, and kills it if it has not ended two seconds later. */
  stop(): Promise<void>;
}

type Step = [signal: NodeJS.Signals, milliseconds: number];

/** The signals that an app gets if it goes on once its input has ended, and after how long. */
const ENDING: Step[] = [["SIGKILL", 2000]];
const ISOLATED_ENDING: Step[] = [
  ["SIGTERM", 500],
  ["SIGKILL", 1000],
];
/** How long an app's last output is waited for, since a process that it has left may hold the pipe. */
const DRAIN_MILLISECONDS = 200;
const LONGEST_LINE = 4096;

/** Starts a FlipApp in any language as the Maestro manager does: with a new UID and its properties. */
export async function launch(options: LaunchOptions): Promise<RunningApp> {
  const { definition, values = {}, driver, onOutput } = options;
  for (const [name, value] of Object.entries(values)) checkValue(definition, name, value);
  const uid = randomUUID();
  const folder = mkdtempSync(join(tmpdir(), "flipapp-"));
  function forget(): void {
    driver?.uids?.delete(uid);
    rmSync(folder, { recursive: true, force: true });
  }

  let child: ChildProcess;
  try {
    const path = join(folder, "app.properties");
    writeFileSync(path, formatProperties({ uid, ...defaultsOf(definition), ...values }));
    driver?.uids?.add(uid);
    child = startProcess(path, options);
    await once(child, "spawn");
  } catch (error) {
    forget();
    throw error;
  }

  // An app that has ended has no use for a property, and `exited` tells of its end.
  child.stdin?.on("error", () => undefined);
  const outputs = [child.stdout, child.stderr].filter((output) => output !== null);
  for (const output of outputs) readLines(output, (line) => onOutput?.(line));
  function kill(signal: NodeJS.Signals): void {
    if (isGroup(options)) killGroup(child, signal);
    else child.kill(signal);
  }
  child.on("exit", () => {
    kill("SIGKILL");
    setTimeout(() => outputs.forEach((output) => output.destroy()), DRAIN_MILLISECONDS).unref();
  });
  const exited = new Promise<number | null>((resolve) => child.on("close", resolve)).finally(
    forget,
  );
  return {
    uid,
    exited,
    set(name, value) {
      if (!checkValue(definition, name, value).dynamic) {
        throw new EncodeError(name, "it cannot change while the app runs");
      }
      child.stdin?.write(formatProperties({ [name]: value }));
    },
    async stop() {
      child.stdin?.end();
      const ending = options.isolated ? ISOLATED_ENDING : ENDING;
      const timers = ending.map(([signal, delay]) => setTimeout(kill, delay, signal));
      await exited;
      timers.forEach(clearTimeout);
    },
  };
}

function startProcess(path: string, options: LaunchOptions): ChildProcess {
  const { command, address = {}, folder, onOutput } = options;
  const env = {
    ...process.env,
    FLIPDOTS_HOST: address.host ?? "127.0.0.1",
    FLIPDOTS_PORT: String(address.port ?? PORT),
  };
  const output = onOutput ? "pipe" : "inherit";
  return spawn(command[0], [...command.slice(1), path], {
    env,
    cwd: folder,
    detached: isGroup(options),
    stdio: ["pipe", output, output],
  });
}

function isGroup({ isolated = false }: LaunchOptions): boolean {
  return isolated && process.platform !== "win32";
}

function killGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (pid !== undefined) process.kill(-pid, signal);
  } catch {
    // The group has ended by itself.
  }
}

/** Unlike `node:readline`, this gives up a line that never ends in pieces. */
function readLines(stream: Readable, take: (line: string) => void): void {
  let pending = "";
  stream.setEncoding("utf8").on("data", (text: string) => {
    const lines = (pending + text).split(/\r?\n/);
    pending = lines[lines.length - 1].length > LONGEST_LINE ? "" : (lines.pop() ?? "");
    lines.forEach((line) => take(line));
  });
  stream.on("close", () => pending && take(pending));
}
