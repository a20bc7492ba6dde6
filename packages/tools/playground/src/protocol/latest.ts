import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";

/** The last answer of the worker. */
export interface Latest<Result> {
  /** What the last call that succeeded has given. */
  result?: Result;
  /** Why the last call has failed. */
  problem?: string;
  /** Whether the inputs have changed since. */
  isStale: boolean;
}

/**
 * Asks again whenever the inputs change. While one call is under way, only the newest inputs wait,
 * so typing never builds a queue of slow calls.
 */
export function useLatest<Result>(ask: () => Promise<Result>, inputs: unknown[]): Latest<Result> {
  const [answer, setAnswer] = useState<{ result?: Result; problem?: string; inputs?: unknown[] }>(
    {},
  );
  const calls = useRef<{ isBusy: boolean; next?: () => Promise<void> }>({ isBusy: false }).current;

  async function drain(): Promise<void> {
    calls.isBusy = true;
    for (let call = calls.next; call; call = calls.next) {
      calls.next = undefined;
      await call();
    }
    calls.isBusy = false;
  }

  useEffect(() => {
    calls.next = async () => {
      try {
        setAnswer({ result: await ask(), inputs });
      } catch (error) {
        setAnswer(({ result }) => ({ result, problem: messageOf(error), inputs }));
      }
    };
    if (!calls.isBusy) void drain();
  }, inputs);

  const isStale = !answer.inputs?.every((input, index) => input === inputs[index]);
  return { result: answer.result, problem: answer.problem, isStale };
}
