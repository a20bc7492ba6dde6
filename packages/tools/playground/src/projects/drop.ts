import type { NamedBytes } from "@vm/catalog";
import { useEffect, useRef } from "preact/hooks";
import type { Destination } from "../worker/sorter.js";

/** Files, and the page that they belong on. */
export interface Delivery extends Destination {
  files: NamedBytes[];
}

/** Takes a delivery into the page that is shown, with true, or lets it open a page of its own. */
export type DropHandler = (delivery: Delivery) => boolean;

let handler: { current: DropHandler } | undefined;

/** Offers a page each delivery of the files that are dropped or opened while it is shown. */
export function useDrop(onDrop: DropHandler): void {
  const latest = useRef(onDrop);
  latest.current = onDrop;
  useEffect(() => {
    handler = latest;
    return () => void (handler = handler === latest ? undefined : handler);
  }, []);
}

export function offer(delivery: Delivery): boolean {
  return handler?.current(delivery) ?? false;
}
