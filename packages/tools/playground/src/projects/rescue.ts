// A write to the database takes a moment, and is given up when its tab closes. So a tab that closes
// leaves its last change in `localStorage`, which is written at once, for the next tab to store.
import { fromBase64, toBase64 } from "../parts/base64.js";
import { writeChange, type Change } from "./database.js";

interface Rescued extends Omit<Change, "files"> {
  files?: { name: string; base64: string }[];
}

const PREFIX = "vm-playground unsaved ";
/** `localStorage` holds about five million characters. */
const MAX_BYTES = 3_000_000;

/** False if the change is too large to leave. */
export function leave({ files = [], ...change }: Change): boolean {
  const size = files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (size > MAX_BYTES && change.hasNewFiles) return false;
  const texts = (): Rescued["files"] =>
    files.map(({ name, bytes }) => ({ name, base64: toBase64(bytes) }));
  const rescued: Rescued = { ...change, files: size > MAX_BYTES ? undefined : texts() };
  try {
    localStorage.setItem(PREFIX + change.project.id, JSON.stringify(rescued));
    return true;
  } catch {
    return false;
  }
}

/** Takes back what was left, once the tab has stored it after all. */
export function withdraw(id: string): void {
  localStorage.removeItem(PREFIX + id);
}

export async function storeLeftChanges(): Promise<void> {
  for (const key of Object.keys(localStorage).filter((each) => each.startsWith(PREFIX))) {
    const text = localStorage.getItem(key);
    if (text === null) continue;
    const { files, ...change } = JSON.parse(text) as Rescued;
    const contents = files?.map(({ name, base64 }) => ({ name, bytes: fromBase64(base64) }));
    await writeChange({ ...change, files: contents });
    localStorage.removeItem(key);
  }
}
