// Fuzzes one target. The main thread watches, so that it can keep the input of a hang or a crash.
import { mkdirSync, writeFileSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { crc32, seededRandom } from "@vm/binary";
import { loadTarget } from "#testing/fuzz-targets";
import { mutate } from "#testing/mutate";

interface Job {
  name: string;
  seconds: number;
  seed: number;
  /** How many inputs have been tried, and the length of the current one. */
  counters: Int32Array;
  current: Uint8Array;
}

const FOLDER = "test/findings";
const HEAP_MEGABYTES = 512;
const MAX_RESIDENT = 2 ** 30;
const MAX_SECONDS_EACH = 10;

async function fuzz({ name, seconds, seed, counters, current }: Job): Promise<void> {
  const target = await loadTarget(name);
  const random = seededRandom(seed);
  for (const end = performance.now() + 1000 * seconds; performance.now() < end; counters[0]++) {
    const bytes = mutate(target.seeds, name.endsWith(".asm"), random);
    current.set(bytes);
    counters[1] = bytes.length;
    target.check(bytes);
  }
}

function watch(name: string, seconds: number, seed: number): void {
  const [counters, current] = [
    new Int32Array(new SharedArrayBuffer(8)),
    new Uint8Array(new SharedArrayBuffer(2 ** 18)),
  ];
  const job: Job = { name, seconds, seed, counters, current };
  const fail = (reason: string): never => {
    const bytes = current.slice(0, counters[1]);
    const path = `${FOLDER}/${name}.${crc32(bytes).toString(16)}`;
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(path, bytes);
    console.log(`${path}: ${reason}`);
    process.exit(1);
  };
  let [last, stalled] = [-1, 0];
  setInterval(() => {
    [last, stalled] = [counters[0], counters[0] === last ? stalled + 1 : 0];
    if (stalled >= MAX_SECONDS_EACH) fail(`one input took over ${MAX_SECONDS_EACH} seconds`);
    if (process.memoryUsage.rss() > MAX_RESIDENT) fail("the process passed 1 GiB");
  }, 1000).unref();
  new Worker(new URL(import.meta.url), {
    workerData: job,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES, stackSizeMb: 1 },
  })
    .on("error", (error) => fail(error.stack?.split("\n").slice(0, 5).join("\n") ?? error.message))
    .on("exit", () => console.log(`${name}: ${counters[0]} inputs, no finding`));
}

if (isMainThread) watch(process.argv[2], Number(process.argv[3]), Number(process.argv[4]));
else await fuzz(workerData as Job);
