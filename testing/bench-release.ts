import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as bench from "./bench.js";

// Compares a package with its release. `npm run bench` bundles both in the same way, and each
// timed run has a new process that loads one of them, since V8 keeps what it has compiled.

const CHILD = "--job";
const START = "ten instructions";
const START_BATCHES = 21;
const START_BATCH_MILLISECONDS = 20;
const MEBIBYTE = 2 ** 20;

export type Side = "ours" | "release";

/**
 * Prepares some work with either library, so it may use only what the release had. The work that it
 * returns is timed, and gives a result on which all sides must agree, such as output and steps.
 */
export type Job<Library> = (library: Library) => () => string;

export interface Comparison<Library> {
  /** The system's name in the tables. */
  what: string;
  jobs: Record<string, Job<Library>>;
  /** Its work creates a machine and runs ten instructions. */
  start: (library: Library) => () => unknown;
}

/** What a job's process prints. */
interface Outcome {
  result: string;
  milliseconds: number;
  peakBytes: number;
}

/** One job's times, and the result that both libraries gave. */
export interface Race {
  ours: bench.Measurement;
  release: bench.Measurement;
  /** The times of the other trials that took part. */
  others: bench.Measurement[];
  result: string;
}

/** The main entry of the package whose benchmark is running. */
export async function loadLibrary<Library>(side: Side): Promise<Library> {
  const folder = process.env.VM_BENCH_LIBRARIES;
  if (!folder) throw new Error("start the benchmark with npm run bench");
  return (await import(pathToFileURL(join(folder, `${side}.mjs`)).href)) as Library;
}

/**
 * Call this before anything else. In the benchmark's own process it gives what runs the jobs. In a
 * job's process it does the job and gives undefined, and the benchmark must then do nothing more.
 */
export async function compareWithRelease<Library>(
  comparison: Comparison<Library>,
): Promise<ReleaseRaces | undefined> {
  const [flag, side, name] = process.argv.slice(2);
  if (flag !== CHILD) return new ReleaseRaces(comparison.what);
  const library = await loadLibrary<Library>(side as Side);
  let result = "";
  let milliseconds: number;
  if (name === START) {
    milliseconds = timeStart(comparison.start(library));
  } else {
    const work = comparison.jobs[name](library);
    milliseconds = bench.time(() => (result = work()));
  }
  const outcome: Outcome = { result, milliseconds, peakBytes: peakMemory() };
  console.log(JSON.stringify(outcome));
  return undefined;
}

export class ReleaseRaces {
  readonly #what: string;
  /** Ours and the release's, for each job so far. */
  readonly #peaks: bench.Measurement[][] = [];

  constructor(what: string) {
    this.#what = what;
  }

  /** Runs a job with both libraries, in turns with any other trials. */
  race(rounds: number, job: string, others: bench.Trial[] = []): Race {
    const results = new Set<string>();
    const peaks: number[][] = [[], []];
    const trial = (side: Side, index: number): bench.Trial => {
      return () => {
        const { result, milliseconds, peakBytes } = runJob(side, job);
        if (results.add(result).size > 1) {
          throw new Error(`the results of ${job} differ: ${[...results].join(" and ")}`);
        }
        peaks[index].push(peakBytes / MEBIBYTE);
        return milliseconds;
      };
    };
    const trials = [trial("ours", 0), trial("release", 1), ...others];
    const [ours, release, ...rest] = bench.race(rounds, trials);
    this.#peaks.push(peaks.map((each) => new bench.Measurement(each)));
    return { ours, release, others: rest, result: [...results][0] };
  }

  /** Reports what speed must not cost: the time to start, and the memory of the jobs so far. */
  reportCosts(rounds = 7): void {
    const trials = (["ours", "release"] as const).map((side) => () => {
      return 1000 * runJob(side, START).milliseconds;
    });
    const [ours, release] = bench.race(rounds, trials);
    const [[peak, earlierPeak]] = this.#peaks.toSorted(
      (a, b) => b[0].over(b[1]).median - a[0].over(a[1]).median,
    );
    const [starting, memory] = [ours.over(release), peak.over(earlierPeak)];
    bench.printTable("What speed costs", [
      ["machine", START, "peak memory"],
      [
        this.#what,
        `${ours.median.toFixed(0)} µs, ${bench.ratio(starting)}`,
        `${peak.median.toFixed(0)} MiB, ${bench.ratio(memory)}`,
      ],
    ]);
    const bound = { peer: "The release", asLong: 1.5 };
    bench.reportTarget({ what: "Each machine, ten instructions", ratios: [starting], ...bound });
    bench.reportTarget({
      what: "Each machine, peak memory",
      peer: "The release",
      ratios: [memory],
      asMuch: 1.5,
    });
  }
}

function runJob(side: Side, name: string): Outcome {
  const { stdout } = bench.execute([process.execPath, process.argv[1], CHILD, side, name]);
  return JSON.parse(stdout) as Outcome;
}

/** The milliseconds of one start in the quickest batch. The others vary severalfold with page faults. */
function timeStart(start: () => unknown): number {
  const batch = (): number => {
    let [count, elapsed] = [0, 0];
    for (; elapsed < START_BATCH_MILLISECONDS; count++) elapsed += bench.time(start);
    return elapsed / count;
  };
  return Math.min(...Array.from({ length: START_BATCHES }, batch));
}

/** The process's largest resident size. Linux's `maxRSS` starts at the parent's, so it is a last resort. */
function peakMemory(): number {
  return 1024 * (bench.processStatus("VmHWM") ?? process.resourceUsage().maxRSS);
}
