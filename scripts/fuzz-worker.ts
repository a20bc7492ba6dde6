// Fuzzes one target until an input is suspect, or tries one input again. The main thread watches
// the thread that works, so that it can stop it and keep the input.
import { readFileSync, writeFileSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { loadTarget, type Target } from "#testing/fuzz-targets";
import { diceOf, enlarge, MAX_SIZE, mutate } from "#testing/mutate";

/** What a process is to do. */
export interface Job {
  name: string;
  /** The file that a suspect input is written to, or without `search` is read from. */
  path: string;
  search?: { seconds: number; seed: number };
}

/** What it prints, as JSON. */
export interface Outcome {
  inputs: number;
  /** Which promise the last input seems to break. */
  suspicion?: string;
}

interface Shared {
  counters: Int32Array;
  current: Uint8Array;
}

/** The places in {@link Shared.counters}. */
enum Counter {
  /** How many inputs have been started. */
  Inputs,
  /** The length of the one that is being checked, or -1 between two. */
  Length,
  /** 1 if the target has the larger allowance. */
  Expands,
}

const MIB = 2 ** 20;
/** What any input may cost, in seconds of processor time and in bytes of memory. */
const ALLOWANCE = { seconds: 1, memory: 192 * MIB };
/** The same for a target that expands: a few kilobytes may rightly hold millions of values. */
const EXPANDING_ALLOWANCE = { seconds: 6, memory: 448 * MIB };
const FOR_EACH_BYTE = { seconds: 10e-6, memory: 1024 };
const HEAP_MEGABYTES = 2048;
const WATCH_MILLISECONDS = 20;

async function work({ name, path, search }: Job, { counters, current }: Shared): Promise<void> {
  const target = await loadTarget(name);
  counters[Counter.Expands] = Number(target.expands ?? false);
  for (const seed of target.seeds) await target.check(seed);
  for (const bytes of search ? inputsFor(target, search) : [readFileSync(path)]) {
    current.set(bytes);
    Atomics.add(counters, Counter.Inputs, 1);
    Atomics.store(counters, Counter.Length, bytes.length);
    await target.check(new Uint8Array(bytes));
    Atomics.store(counters, Counter.Length, -1);
  }
}

/** A large input takes as long as hundreds of small ones, so each kind gets its share of the time. */
function* inputsFor(target: Target, search: NonNullable<Job["search"]>): Generator<Uint8Array> {
  const [small, large] = [0, 1].map((kind) => ({ dice: diceOf(2 * search.seed + kind), time: 0 }));
  while (small.time + large.time < 1000 * search.seconds) {
    const start = performance.now();
    const kind = large.time < 3 * small.time ? large : small;
    yield (kind === large ? enlarge : mutate)(target, kind.dice).subarray(0, MAX_SIZE);
    kind.time += performance.now() - start;
  }
}

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function watch(job: Job): void {
  const counters = new Int32Array(new SharedArrayBuffer(12));
  const current = new Uint8Array(new SharedArrayBuffer(MAX_SIZE));
  counters[Counter.Length] = -1;
  const end = (suspicion?: string): never => {
    if (suspicion) writeFileSync(job.path, current.subarray(0, counters[Counter.Length]));
    const outcome: Outcome = { inputs: counters[Counter.Inputs], suspicion };
    writeFileSync(process.stdout.fd, JSON.stringify(outcome));
    process.exit();
  };

  // Memory counts from the start of the first input. What earlier ones left behind can thus make a
  // later one suspect, and the second try clears it.
  let idleMemory = 0;
  let watched = { input: 0, since: 0 };
  setInterval(() => {
    const [input, length, expands] = counters;
    const [now, memory] = [processorSeconds(), process.memoryUsage.rss()];
    if (input === 0) idleMemory = memory;
    if (input !== watched.input) watched = { input, since: now };
    if (length < 0) return;
    const allowance = expands ? EXPANDING_ALLOWANCE : ALLOWANCE;
    const seconds = allowance.seconds + FOR_EACH_BYTE.seconds * length;
    const bytes = allowance.memory + FOR_EACH_BYTE.memory * length;
    if (now - watched.since > seconds) end(`${length} bytes took over ${seconds.toFixed(1)} s`);
    if (memory - idleMemory > bytes)
      end(`${length} bytes took over ${Math.round(bytes / MIB)} MiB`);
  }, WATCH_MILLISECONDS).unref();

  new Worker(new URL(import.meta.url), {
    workerData: [job, { counters, current }],
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES, stackSizeMb: 1 },
  })
    .on("error", (error) => {
      // Between two inputs it is the fuzzer that has failed. If an input was too large to make, the
      // search goes on in a new process.
      if (counters[Counter.Length] < 0) {
        const isTooLarge = "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
        if (isTooLarge && counters[Counter.Inputs] > 0) end();
        throw error;
      }
      end(error.stack?.split("\n").slice(0, 5).join("\n") ?? error.message);
    })
    .on("exit", () => end());
}

if (isMainThread) watch(JSON.parse(process.argv[2]) as Job);
else await work(...(workerData as [Job, Shared]));
