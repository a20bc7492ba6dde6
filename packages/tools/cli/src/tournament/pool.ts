import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Input, Options } from "@vm/catalog";

/** What every worker is given. */
export interface Field {
  system: string;
  inputs: Input[];
  options: Options;
}

/** Two indexes into the field's inputs. */
export type Pairing = [first: number, second: number];

/** Plays each pairing on worker threads. A result is 0 or 1 for the winner, or undefined for none. */
export async function playAll(
  field: Field,
  pairings: Pairing[],
  onDone: (count: number) => void,
): Promise<(number | undefined)[]> {
  const results = new Array<number | undefined>(pairings.length);
  let [started, done] = [0, 0];
  const count = Math.min(availableParallelism(), pairings.length);
  const workers = Array.from(
    { length: count },
    () => new Worker(new URL("worker.js", import.meta.url), { workerData: field }),
  );
  const keepBusy = async (worker: Worker): Promise<void> => {
    while (started < pairings.length) {
      const index = started++;
      worker.postMessage(pairings[index]);
      [results[index]] = (await once(worker, "message")) as [number | undefined];
      onDone(++done);
    }
  };
  try {
    await Promise.all(workers.map(keepBusy));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return results;
}
