import type { NamedBytes } from "@vm/catalog";

/** What the address asks for: `#/PAGE/SYSTEM?QUERY`. */
export interface Route {
  page: string;
  system: string;
  query: URLSearchParams;
  /** The files that came with the navigation. They are in no address, and never leave the browser. */
  files: NamedBytes[];
}

let carried: NamedBytes[] = [];

export function currentRoute(): Route {
  const [path, query] = location.hash.split("?");
  const [, page = "", system = ""] = path.split("/");
  return { page, system, query: new URLSearchParams(query), files: [] };
}

/** The route of the navigation that has just happened. Its files are given out once. */
export function takeRoute(): Route {
  const files = carried;
  carried = [];
  return { ...currentRoute(), files };
}

export function go(hash: string, files: NamedBytes[] = []): void {
  carried = files;
  if (location.hash === hash) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = hash;
}
