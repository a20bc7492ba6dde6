import { countOf } from "@vm/asm";
import { identify, identifyArchive, summarizeArchive, unpack, Verifier } from "@vm/catalog";
import type { Disagreement, NamedBytes, ReadLimits } from "@vm/catalog";
import { Failure, inputFailure, oneLine, toFailure } from "../errors.js";
import { adapterFor, readFor, systemOf, toInput } from "../io/input.js";
import { stderr, stdout } from "../io/streams.js";
import { isFolder, listFiles } from "../io/walk.js";
import { limitsOf, systemOption, withLimitOptions, type SystemOptions } from "../options.js";
import { Status } from "../status.js";
import { Progress } from "../views/progress.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, ReadLimits {
  consistent?: boolean;
}

/** A folder of unrelated programs may have many disagreements, none of which matters. */
const MOST_WARNINGS = 5;
const MOST_FILES_NAMED = 3;

/** A file that the user named must verify. One found in a folder may be none of our business. */
type Job = { path: string; isNamed: boolean } | Failure;

export const verify: Definition = (program, invocation) => {
  const command = program
    .command("verify")
    .description("decode each file whole, encode it again, and compare")
    .argument("<paths...>", "files, folders or archives")
    .option("--consistent", "fail if files disagree, as OCaml's do on an interface's digest")
    .addOption(systemOption());
  withLimitOptions(command).action(async (paths: string[], options: Options) => {
    const { ok, failed } = await new Verification(options).run(paths);
    if (ok + failed === 0) {
      stderr.line(inputFailure(paths.join(", "), "found no file to verify").message);
    }
    stdout.line(`${ok} ok, ${failed} failed`);
    if (failed > 0 || ok === 0) invocation.status = Status.BadInput;
  });
};

class Verification {
  readonly #jobs: Job[] = [];
  readonly #progress = new Progress();
  readonly #verifier = new Verifier();
  #done = 0;
  readonly #tally = { ok: 0, failed: 0 };

  constructor(private readonly options: Options) {}

  async run(paths: string[]): Promise<{ ok: number; failed: number }> {
    for (const job of jobsOf(paths)) {
      this.#progress.show(0, this.#jobs.push(job), "files found");
    }
    for (const job of this.#jobs) {
      if (job instanceof Failure) this.#fail(job);
      else await this.#verifyPath(job.path, job.isNamed);
      this.#done++;
      this.#showProgress();
    }
    this.#progress.erase();
    this.#reportDisagreements();
    return this.#tally;
  }

  #reportDisagreements(): void {
    const found = this.#verifier.disagreements();
    if (this.options.consistent) {
      for (const file of this.#verifier.unchecked()) this.#fail(toFailure(file, file.input));
      for (const each of found) this.#fail(new Failure(Status.BadInput, describe(each, Infinity)));
      return;
    }
    for (const each of found.slice(0, MOST_WARNINGS))
      stderr.line(`warning: ${describe(each, MOST_FILES_NAMED)}`);
    if (found.length <= MOST_WARNINGS) return;
    const rest = countOf(found.length - MOST_WARNINGS, "more disagreement");
    stderr.line(`warning: --consistent lists ${rest}`);
  }

  async #verifyPath(path: string, isNamed: boolean): Promise<void> {
    try {
      const file = readFor(isNamed ? this.options.system : undefined, path);
      if (!identifyArchive(file)) return await this.#verifyFile(file, isNamed);
      const before = this.#tally.ok + this.#tally.failed;
      for (const entry of unpack(file, this.options)) {
        if (entry.damage) this.#fail(toFailure(entry.damage, entry.name));
        else if (entry.passedOver)
          this.#say(inputFailure(entry.name, `not checked: ${entry.passedOver.message}`));
        else await this.#verifyFile(entry, false);
        this.#showProgress();
      }
      if (!isNamed || this.#tally.ok + this.#tally.failed > before) return;
      const { headline } = summarizeArchive(file, this.options);
      this.#say(inputFailure(file.name, `there is nothing to verify in this ${headline}`));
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
      this.#verifier.verify(await adapterFor(system, [input]), input, limitsOf(this.options));
      this.#tally.ok++;
    } catch (error) {
      this.#fail(toFailure(error, file.name));
    }
  }

  #showProgress(): void {
    this.#progress.show(
      this.#done,
      this.#jobs.length,
      `${this.#tally.ok} ok, ${this.#tally.failed} failed`,
    );
  }

  #fail(failure: Failure): void {
    this.#tally.failed++;
    this.#say(failure);
  }

  #say({ message }: Failure): void {
    this.#progress.erase();
    stderr.line(message);
  }
}

function describe({ subject, sides }: Disagreement, mostFiles: number): string {
  const lines = sides.map(({ form, files }) => {
    const rest = files.length > mostFiles ? ` and ${files.length - mostFiles} more` : "";
    return `  ${form}: ${files.slice(0, mostFiles).join(", ")}${rest}`;
  });
  return [`files disagree on the ${subject}`, ...lines].map(oneLine).join("\n");
}

function* jobsOf(paths: string[]): Generator<Job> {
  for (const path of paths) {
    if (!isFolder(path)) yield { path, isNamed: true };
    else {
      for (const found of listFiles(path)) {
        yield found instanceof Failure ? found : { path: found, isNamed: false };
      }
    }
  }
}
