import type { NamedBytes } from "@vm/catalog";

/** What the address asks for: `#/PAGE/SYSTEM?QUERY`. */
export interface Route {
  page: string;
  system: string;
  query: URLSearchParams;
  /** A file that came with the navigation. It is in no address, and never leaves the browser. */
  file?: NamedBytes;
}

let carried: NamedBytes | undefined;

export function currentRoute(): Route {
  const [path, query] = location.hash.split("?");
  const [, page = "", system = ""] = path.split("/");
  const file = carried;
  carried = undefined;
  return { page, system, query: new URLSearchParams(query), file };
}

export function go(hash: string, file?: NamedBytes): void {
  carried = file;
  if (location.hash === hash) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = hash;
}

export async function openFile(file: File): Promise<void> {
  go("#/inspect", { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
}
