import { findSystem, type NamedBytes } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import { Problem } from "../parts/panel.js";
import { startRemote } from "../remote.js";
import { currentRoute, go } from "../route.js";
import { offer, type Delivery } from "./drop.js";

let receive: (files: File[]) => void;

/** Takes files to wherever they belong. */
export function openFiles(files: Iterable<File>): void {
  receive([...files]);
}

async function read(file: File): Promise<NamedBytes> {
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch (cause) {
    throw new Error(`${file.name} cannot be read. If it is a folder, drop its files.`, { cause });
  }
}

async function sort(files: NamedBytes[]): Promise<Delivery[]> {
  const [sorter, stop] = startRemote("sorter");
  const { page, system } = currentRoute();
  const destinations = await sorter.sort(files, { page, system }).finally(stop);
  const deliveries = new Map<string, Delivery>();
  destinations.forEach((destination, index) => {
    const key = `${destination.page}/${destination.system}`;
    const earlier = deliveries.get(key);
    deliveries.set(key, { ...destination, files: [...(earlier?.files ?? []), files[index]] });
  });
  return [...deliveries.values()];
}

function deliver({ page, system, files }: Delivery): void {
  go(system ? `#/${page}/${system}` : `#/${page}`, files);
}

/** Where one drop has files for several pages, the first opens, and the others wait here. */
export function Intake(): JSX.Element {
  const [waiting, setWaiting] = useState<Delivery[]>([]);
  const [problem, setProblem] = useState<string>();

  async function take(files: File[]): Promise<void> {
    setProblem(undefined);
    const deliveries = await sort(await Promise.all(files.map(read)));
    const left = deliveries.filter((delivery) => !offer(delivery));
    const first = left.length === deliveries.length ? left.shift() : undefined;
    if (first) deliver(first);
    setWaiting((earlier) => [...earlier, ...left]);
  }
  useEffect(() => {
    receive = (files) => void take(files).catch((error: unknown) => setProblem(messageOf(error)));
  }, []);

  return (
    <div class="stack intake">
      <Problem text={problem} />
      {waiting.map((delivery) => {
        const names = delivery.files.map(({ name }) => name).join(", ");
        const settle = (): void => setWaiting(waiting.filter((each) => each !== delivery));
        const open = (): void => {
          settle();
          deliver(delivery);
        };
        return (
          <div class="row notice">
            <span class="spacer">
              {names} {delivery.files.length > 1 ? "belong" : "belongs"} on another page.
            </span>
            <button onClick={open}>Open in {findSystem(delivery.system)?.name ?? "Inspect"}</button>
            <button onClick={settle}>Dismiss</button>
          </div>
        );
      })}
    </div>
  );
}
