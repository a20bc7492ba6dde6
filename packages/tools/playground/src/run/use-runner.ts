import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import { useRemote, type Remote } from "../remote.js";
import type { News, Runner, Wishes } from "../worker/run/runner.js";
import type { Job, Sheet } from "./sheets.js";

/** The page's hold on the machine in the worker. */
export interface Control extends News {
  runner: Remote<Runner>;
  /** Whether the person has moved the machine since it was loaded. */
  hasMoved: boolean;
  /** Whether the machine is of the files and settings as they are now. */
  isCurrent: boolean;
  /** Why the last request has failed. */
  problem?: string;
  /** Makes a request. An edit that is still waiting for a pause in the typing takes effect first. */
  attempt: (request: () => Promise<unknown>) => void;
  /** The same for a request that moves the machine. */
  drive: (request: () => Promise<unknown>) => void;
  restart: () => void;
}

const TYPING_PAUSE = 300;

const isUsed = ({ role }: Sheet): boolean => role !== "spare" && role !== "removed";

function partsOf({ sheets, args, options }: Job): unknown[] {
  const files = sheets.filter(isUsed).flatMap(({ name, bytes, role }) => [name, bytes, role]);
  return [args, options, ...files];
}

function isSame(job: Job, other: Job | undefined): boolean {
  const [a, b] = [partsOf(job), other ? partsOf(other) : []];
  return a.length === b.length && a.every((part, index) => part === b[index]);
}

/** Keeps the worker's machine loaded with a job, and gives all that it has told of it. */
export function useRunner(job: Job, wishes: Wishes): Control {
  const [news, setNews] = useState<News>({});
  const [problem, setProblem] = useState<string>();
  const [hasMoved, setMoved] = useState(false);
  const runner = useRemote("runner", (more: News) => setNews((known) => ({ ...known, ...more })));
  const loaded = useRef<Job>();
  const complain = (error: unknown): void => setProblem(messageOf(error));
  const isCurrent = isSame(job, loaded.current);

  function restart(): void {
    loaded.current = job;
    setMoved(false);
    setProblem(undefined);
    runner.load({ ...job, sheets: job.sheets.filter(isUsed) }).catch(complain);
  }
  function attempt(request: () => Promise<unknown>): void {
    if (!isSame(job, loaded.current)) restart();
    setProblem(undefined);
    request().catch(complain);
  }
  function drive(request: () => Promise<unknown>): void {
    attempt(request);
    setMoved(true);
  }

  // A key that runs the program may follow one that sets a breakpoint before the page is painted.
  useLayoutEffect(() => void runner.wish(wishes).catch(complain), [JSON.stringify(wishes)]);
  useEffect(() => {
    if (isCurrent) return undefined;
    const load = (): unknown => isSame(job, loaded.current) || restart();
    const timer = setTimeout(load, loaded.current ? TYPING_PAUSE : 0);
    return () => clearTimeout(timer);
  }, [job]);

  const isRunning = news.status?.state === "running";
  useEffect(() => {
    let isWanted = isRunning;
    const next = (): void => {
      if (isWanted) runner.refresh().then(() => requestAnimationFrame(next), complain);
    };
    next();
    return () => void (isWanted = false);
  }, [isRunning]);

  return { ...news, runner, hasMoved, isCurrent, problem, attempt, drive, restart };
}
