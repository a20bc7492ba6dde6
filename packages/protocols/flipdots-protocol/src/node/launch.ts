import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defaultsOf, EncodeError, formatProperties, PORT } from "@vm/flipdots-protocol";
import type { Definition, Simulator, Value, Values } from "@vm/flipdots-protocol";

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

const GRACE_MILLISECONDS = 2000;

/** Starts a FlipApp in any language as the Maestro manager does: with a new UID and its properties. */
export async function launch(options: LaunchOptions): Promise<RunningApp> {
  const {
    definition,
    command: [program, ...args],
    values = {},
    driver,
    address = {},
  } = options;
  for (const [name, value] of Object.entries(values)) check(definition, name, value, false);
  const uid = randomUUID();
  const folder = mkdtempSync(join(tmpdir(), "flipapp-"));
  const path = join(folder, "app.properties");
  writeFileSync(path, formatProperties({ uid, ...defaultsOf(definition), ...values }));
  driver?.uids?.add(uid);

  const env = {
    ...process.env,
    FLIPDOTS_HOST: address.host ?? "127.0.0.1",
    FLIPDOTS_PORT: String(address.port ?? PORT),
  };
  const child = spawn(program, [...args, path], { env, stdio: ["pipe", "inherit", "inherit"] });
  // An app that has ended has no use for a property, and `exited` tells of its end.
  child.stdin.on("error", () => undefined);
  const exited = new Promise<number | null>((resolve) => child.on("close", resolve)).finally(() => {
    driver?.uids?.delete(uid);
    rmSync(folder, { recursive: true, force: true });
  });
  await once(child, "spawn");
  return {
    uid,
    exited,
    set(name, value) {
      check(definition, name, value, true);
      child.stdin.write(formatProperties({ [name]: value }));
    },
    async stop() {
      child.stdin.end();
      const timer = setTimeout(() => child.kill("SIGKILL"), GRACE_MILLISECONDS);
      await exited;
      clearTimeout(timer);
    },
  };
}

function check({ properties }: Definition, name: string, value: Value, isRunning: boolean): void {
  const property = properties.find((candidate) => candidate.name === name);
  if (!property) throw new EncodeError(name, "the app has no such property");
  if (isRunning && !property.dynamic)
    throw new EncodeError(name, "it cannot change while the app runs");
  const isValid =
    typeof value === typeof property.value && (typeof value !== "number" || Number.isFinite(value));
  if (!isValid)
    throw new EncodeError(
      name,
      `expected a ${typeof property.value}, found ${JSON.stringify(value)}`,
    );
}
