import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Reply, Request, Services } from "./worker/main.js";

/** A service of the worker, as the page calls it. */
export type Remote<Service> = {
  [Method in keyof Service]: Service[Method] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** Starts a worker, and gives the means to end it. `onUpdate` gets what it sends unasked. */
export function startRemote<Name extends keyof Services>(
  service: Name,
  onUpdate?: (update: never) => void,
): [remote: Remote<Services[Name]>, stop: () => void] {
  const worker = new Worker("worker.js", { type: "module" });
  const pending = new Map<number, [(value: unknown) => void, (error: Error) => void]>();
  let nextId = 0;
  let failure: Error | undefined;
  worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
    if (!("id" in data)) return onUpdate?.(data.update as never);
    const [resolve, reject] = pending.get(data.id) ?? [];
    pending.delete(data.id);
    if (data.error === undefined) resolve?.(data.result);
    else reject?.(new Error(data.error));
  };
  worker.onerror = (event): void => {
    // An error in a script that runs comes as an `ErrorEvent`, and the worker goes on.
    if (event instanceof ErrorEvent) return;
    failure = new Error("A part of the playground could not be fetched. Reload the page.");
    for (const [, reject] of pending.values()) reject(failure);
  };
  const call = (method: string, args: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      if (failure) throw failure;
      pending.set(nextId, [resolve, reject]);
      worker.postMessage({ id: nextId++, service, method, args } satisfies Request);
    });
  const get =
    (_: object, method: string) =>
    (...args: unknown[]) =>
      call(method, args);
  return [new Proxy({}, { get }) as Remote<Services[Name]>, () => worker.terminate()];
}

/** Starts a worker for as long as a page is shown. */
export function useRemote<Name extends keyof Services>(
  service: Name,
  onUpdate?: (update: never) => void,
): Remote<Services[Name]> {
  const listener = useRef(onUpdate);
  listener.current = onUpdate;
  const [remote, stop] = useMemo(
    () => startRemote(service, (update) => listener.current?.(update)),
    [],
  );
  useEffect(() => stop, []);
  return remote;
}
