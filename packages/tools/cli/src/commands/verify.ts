import { identify, verify as verifyInput, type NamedBytes, type ReadLimits } from "@vm/catalog";
import { Failure, inputFailure, toFailure } from "../errors.js";
import { readInput, systemOf, toInput } from "../io/input.js";
import { stderr, stdout } from "../io/streams.js";
import { isArchive, isFolder, listFiles, unpack } from "../io/walk.js";
import { limitsOf, systemOption, withLimitOptions, type SystemOptions } from "../options.js";
import { Status } from "../status.js";
import { Progress } from "../views/progress.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, ReadLimits {}

/** A file that the user named must verify. One found in a folder may be none of our business. */
type Job = { path: string; isNamed: boolean } | Failure;

export const verify: Definition = (program, invocation) => {
  const command = program
    .command("verify")
    .description("decode each file whole, encode it again, and compare")
    .argument("<paths...>", "files, folders or zip archives")
    .addOption(systemOption());
  withLimitOptions(command).action(async (paths: string[], options: Options) => {
    const { ok, failed } = await new Verification(paths, options).run();
    if (ok + failed === 0) {
      stderr.line(inputFailure(paths.join(", "), "found no file to verify").message);
    }
    stdout.line(`${ok} ok, ${failed} failed`);
    if (failed > 0 || ok === 0) invocation.status = Status.BadInput;
  });
};

class Verification {
  readonly #jobs: Job[];
  readonly #progress = new Progress();
  #done = 0;
  readonly #tally = { ok: 0, failed: 0 };

  constructor(
    paths: string[],
    private readonly options: Options,
  ) {
    this.#jobs = paths.flatMap(jobsOf);
  }

  async run(): Promise<{ ok: number; failed: number }> {
    for (const job of this.#jobs) {
      if (job instanceof Failure) this.#fail(job);
      else await this.#verifyPath(job.path, job.isNamed);
      this.#done++;
    }
    this.#progress.erase();
    return this.#tally;
  }

  async #verifyPath(path: string, isNamed: boolean): Promise<void> {
    try {
      const file = readInput(path);
      if (!isArchive(file)) return await this.#verifyFile(file, isNamed);
      for (const entry of unpack(file)) {
        if (entry instanceof Failure) this.#fail(entry);
        else await this.#verifyFile(entry, false);
      }
    } catch (error) {
      this.#fail(toFailure(error, path));
    }
  }

  async #verifyFile(file: NamedBytes, isNamed: boolean): Promise<void> {
    const chosen = this.options.system;
    try {
      const system = isNamed ? systemOf(file, chosen) : identify(file.bytes, file.name);
      if (!system || (chosen && system !== chosen)) return;
      const input = toInput(system, file);
      if (input.isSource && !isNamed) return;
      verifyInput(await system.load(), input, limitsOf(this.options));
      this.#tally.ok++;
    } catch (error) {
      this.#fail(toFailure(error, file.name));
    }
    this.#progress.show(
      this.#done,
      this.#jobs.length,
      `${this.#tally.ok} ok, ${this.#tally.failed} failed`,
    );
  }

  #fail(failure: Failure): void {
    this.#tally.failed++;
    this.#progress.erase();
    stderr.line(failure.message);
  }
}

function jobsOf(path: string): Job[] {
  if (!isFolder(path)) return [{ path, isNamed: true }];
  return Array.from(listFiles(path), (found) =>
    found instanceof Failure ? found : { path: found, isNamed: false },
  );
}
