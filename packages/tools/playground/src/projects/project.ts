import type { NamedBytes } from "@vm/catalog";

/** A person's work on one page. */
export interface Work<State = unknown> {
  /** What the home page calls it. */
  name: string;
  /** The id of its system. Empty if that is not known. */
  system: string;
  /** Its files. They are stored again only when this is a new array, so never change one in place. */
  files: NamedBytes[];
  /** All else that the page keeps, as JSON could hold it. */
  state: State;
}

/** Work as the browser stores it. */
export interface Project<State = unknown> extends Work<State> {
  version: number;
  id: string;
  /** The page that opens it. */
  page: string;
  /** When it was last changed, in milliseconds since 1970. */
  modified: number;
  /** Differs after each change, so that a tab can tell when another has made one. */
  revision: string;
}

/** A project without its files' contents, which a list of projects has no need of. */
export interface Listed extends Omit<Project, "files"> {
  fileNames: string[];
}

/** It covers each page's state too. Raise it, and migrate, when one of those changes its shape. */
export const PROJECT_VERSION = 1;

/** Some files and more. None replaces another: one whose name is taken gets a number. */
export function joinFiles(kept: NamedBytes[], added: NamedBytes[]): NamedBytes[] {
  const files = [...kept];
  for (const { name, bytes } of added) {
    let free = name;
    for (let number = 2; files.some((file) => file.name === free); number++)
      free = name.replace(/(\.[^.]*)?$/, ` (${number})$1`);
    files.push({ name: free, bytes });
  }
  return files;
}

export function checkVersion({ name, version }: Pick<Project, "name" | "version">): void {
  if (version <= PROJECT_VERSION) return;
  throw new Error(
    `"${name}" has version ${version}, and this playground reads projects up to version ${PROJECT_VERSION}.`,
  );
}

export function addressOf({ page, system, id }: Pick<Project, "page" | "system" | "id">): string {
  return `#/${page}/${system}?project=${id}`;
}

export function newId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}
