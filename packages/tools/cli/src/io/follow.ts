import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { toFailure, type Failure } from "../errors.js";
import { LineSplitter } from "./lines.js";
import { nameOf } from "./read.js";

/** A shell does not tell a running job that it has been brought to the foreground. */
const FOREGROUND_INTERVAL = 500;

export interface LineListener {
  onLine(text: string, number: number): void;
  /** Hears why no more lines can be read. The end of the input is no failure. */
  onFailure(failure: Failure): void;
}

/** Reads the lines of standard input as they come, beside other work, until the signal. */
export function followInput(listener: LineListener, signal: AbortSignal): void {
  if (signal.aborted) return;
  const { stdin } = process;
  const name = nameOf("-");
  const splitter = new LineSplitter(name);
  let number = 0;
  const fail = (error: unknown): void => {
    stdin.destroy();
    // nohup leaves an input that can only be written.
    const isAbsent = (error as NodeJS.ErrnoException).code === "EBADF";
    if (!isAbsent) listener.onFailure(toFailure(error, name));
  };
  const take = (lines: Iterable<string>): void => {
    try {
      for (const text of lines) listener.onLine(text, ++number);
    } catch (error) {
      fail(error);
    }
  };
  stdin.pause();
  stdin.on("data", (chunk: Uint8Array) => take(splitter.push(chunk)));
  stdin.on("end", () => take(splitter.end())).on("error", fail);
  signal.addEventListener("abort", () => stdin.destroy());
  if (stdin.isTTY) readInForegroundOnly(stdin);
  else readInTurns(stdin);
}

/** Node reads a full pipe many times in a row, which would keep hosts and signals waiting. */
function readInTurns(stdin: NodeJS.ReadStream): void {
  stdin.resume().on("data", () => {
    stdin.pause();
    setImmediate(() => stdin.resume());
  });
}

/** The system stops a job that reads its terminal from the background. */
function readInForegroundOnly(stdin: NodeJS.ReadStream): void {
  const adjust = (): void => {
    if (isInForeground()) stdin.resume();
    else stdin.pause();
  };
  const timer = setInterval(() => stdin.isPaused() && adjust(), FOREGROUND_INTERVAL).unref();
  process.on("SIGCONT", adjust);
  stdin.once("close", () => {
    clearInterval(timer);
    process.off("SIGCONT", adjust);
  });
  adjust();
}

/** Whether this process has its terminal, or whether a shell has given that to another job. */
export function isInForeground(): boolean {
  if (process.platform === "win32") return true;
  const [own, foreground] = readProcessGroups().map(Number);
  // A process with no terminal of its own is nobody's job.
  return own === foreground || foreground <= 0;
}

/** This process's group, and the one that its terminal has in the foreground. */
function readProcessGroups(): string[] {
  if (existsSync("/proc/self/stat")) {
    const status = readFileSync("/proc/self/stat", "latin1");
    const [, , group, , , foreground] = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return [group, foreground];
  }
  const { stdout } = spawnSync("ps", ["-o", "pgid=", "-o", "tpgid=", "-p", String(process.pid)]);
  return String(stdout).trim().split(/\s+/);
}
