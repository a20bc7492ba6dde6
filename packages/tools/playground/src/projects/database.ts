import type { NamedBytes } from "@vm/catalog";
import { newId, type Listed, type Project } from "./project.js";

/** A request to store a project. */
export interface Change {
  project: Omit<Project, "files">;
  /** Absent only where they are known to be stored already. */
  files?: NamedBytes[];
  hasNewFiles: boolean;
  /** The revisions that it may replace. Any other is another tab's work. */
  replaces: string[];
}

/** What is stored under an id has been changed by another tab, so the change went into a copy. */
export interface Copy {
  id: string;
  name: string;
}

const NAME = "vm-playground";
/** Each holds its values by the project's id. Files are apart, since they may be large. */
const STORES = ["projects", "files"];

let connection: Promise<IDBDatabase> | undefined;

function resultOf<Result>(request: IDBRequest): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result as Result);
    request.onerror = (): void => reject(request.error ?? new Error("the request failed"));
  });
}

function connect(): Promise<IDBDatabase> {
  const request = indexedDB.open(NAME, 1);
  request.onupgradeneeded = (): void =>
    STORES.forEach((name) => request.result.createObjectStore(name));
  return resultOf(request);
}

/** Gives the result once all of the work has been committed. */
async function transact<Result>(
  mode: IDBTransactionMode,
  work: (projects: IDBObjectStore, files: IDBObjectStore) => Promise<Result>,
): Promise<Result> {
  const transaction = (await (connection ??= connect())).transaction(STORES, mode);
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = (): void => reject(transaction.error ?? new Error("it was aborted"));
  });
  const [projects, files] = STORES.map((name) => transaction.objectStore(name));
  const [result] = await Promise.all([work(projects, files), committed]);
  return result;
}

/** The latest first. */
export async function readList(): Promise<Listed[]> {
  const all = await transact("readonly", (projects) => resultOf<Listed[]>(projects.getAll()));
  return all.sort((a, b) => b.modified - a.modified);
}

export function readProject(id: string): Promise<Project | undefined> {
  return transact("readonly", async (projects, files) => {
    const listed = await resultOf<Listed | undefined>(projects.get(id));
    return listed && { ...listed, files: await resultOf<NamedBytes[]>(files.get(id)) };
  });
}

export function deleteProject(id: string): Promise<unknown> {
  return transact("readwrite", (...stores) =>
    Promise.all(stores.map((store) => resultOf(store.delete(id)))),
  );
}

/** Stores a change. Where that would overwrite another tab's work, it makes a copy instead. */
export function writeChange(change: Change): Promise<Copy | undefined> {
  const { project, replaces } = change;
  return transact("readwrite", async (projects, files) => {
    const stored = await resultOf<Listed | undefined>(projects.get(project.id));
    const isOvertaken = stored !== undefined && !replaces.includes(stored.revision);
    // A change that keeps its revision only says where the person was looking.
    if (isOvertaken && replaces[0] === project.revision) return undefined;
    const copy = isOvertaken ? { id: newId(), name: `${project.name} (copy)` } : undefined;
    const { id } = copy ?? project;
    let fileNames = stored?.fileNames;
    if (!fileNames || isOvertaken || change.hasNewFiles) {
      const contents =
        change.files ?? (await resultOf<NamedBytes[] | undefined>(files.get(project.id))) ?? [];
      fileNames = contents.map(({ name }) => name);
      files.put(contents.map(compact), id);
    }
    projects.put({ ...project, ...copy, fileNames } satisfies Listed, id);
    return copy;
  });
}

/** The browser would store all of the buffer that a view is part of. */
function compact({ name, bytes }: NamedBytes): NamedBytes {
  return { name, bytes: bytes.length < bytes.buffer.byteLength ? bytes.slice() : bytes };
}
