import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Reply, Request, Services } from "./worker/main.js";

/** A service of the worker, as the page calls it. */
export type Remote<Service> = {
  [Method in keyof Service]: Service[Method] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** Starts a worker for as long as a page is shown. `onUpdate` gets what it sends unasked. */
export function useRemote<Name extends keyof Services>(
  service: Name,
  onUpdate?: (update: never) => void,
): Remote<Services[Name]> {
  const listener = useRef(onUpdate);
  listener.current = onUpdate;
  const [worker, remote] = useMemo(() => {
    const started = new Worker("worker.js", { type: "module" });
    const pending = new Map<number, [(value: unknown) => void, (error: Error) => void]>();
    let nextId = 0;
    started.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (!("id" in data)) return listener.current?.(data.update as never);
      const [resolve, reject] = pending.get(data.id) ?? [];
      pending.delete(data.id);
      if (data.error === undefined) resolve?.(data.result);
      else reject?.(new Error(data.error));
    };
    const call = (method: string, args: unknown[]): Promise<unknown> =>
      new Promise((resolve, reject) => {
        pending.set(nextId, [resolve, reject]);
        started.postMessage({ id: nextId++, service, method, args } satisfies Request);
      });
    return [
      started,
      new Proxy(
        {},
        {
          get:
            (_, method: string) =>
            (...args: unknown[]) =>
              call(method, args),
        },
      ),
    ];
  }, []);
  useEffect(() => () => worker.terminate(), []);
  return remote as Remote<Services[Name]>;
}
