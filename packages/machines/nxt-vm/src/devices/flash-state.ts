import { stored, type StateCodec } from "@vm/machine";

export const HANDLE_COUNT = 16;

export interface File {
  name: string;
  /** The file's bytes. The array is as long as the file's capacity. */
  data: Uint8Array;
  length: number;
  /** Only a data file can be left unfinished. A system file is a draft, unseen, until it is closed. */
  kind: "data" | "system" | "draft";
  /** Whether it lies in one piece, as a picture must. */
  isLinear: boolean;
}

export interface Handle {
  /** The file's name, or for a search its pattern. */
  name: string;
  /** A search that was closed can go on, until its handle is taken again. */
  mode: "read" | "write" | "search" | "closed search";
  /** The next byte to read, the length before this writing, or the next file to look at. */
  position: number;
  /** What a reader may read: the file's length when it was opened. */
  limit: number;
  hasOverflowed: boolean;
  /** The name by which FileResolveHandle finds it. */
  label: string | undefined;
}

export interface FlashState {
  /** The newest first, but drafts last. */
  files: File[];
  handles: (Handle | undefined)[];
}

const FILE = { name: stored.text, data: stored.bytes(), length: stored.integer() };
const HANDLE = {
  name: stored.text,
  mode: stored.choice(["read", "write", "search", "closed search"]),
  position: stored.integer(),
};

const handlesOf = <Each>(handle: StateCodec<Each>): StateCodec<(Each | undefined)[]> =>
  stored.list(stored.optional(handle), HANDLE_COUNT, HANDLE_COUNT);

export const FLASH = stored.record<FlashState>({
  files: stored.list(
    stored.record<File>({
      ...FILE,
      kind: stored.choice(["data", "system", "draft"]),
      isLinear: stored.boolean,
    }),
  ),
  handles: handlesOf(
    stored.record<Handle>({
      ...HANDLE,
      limit: stored.integer(),
      hasOverflowed: stored.boolean,
      label: stored.optional(stored.text),
    }),
  ),
});

/** Version 1 of the snapshot has one kind of file, and counts a search's place among its matches. */
export const FLASH_1: Pick<StateCodec<FlashState>, "read"> = {
  read(reader) {
    const files = stored.list(stored.record<Pick<File, keyof typeof FILE>>(FILE)).read(reader);
    const handles = handlesOf(stored.record<Pick<Handle, keyof typeof HANDLE>>(HANDLE)).read(
      reader,
    );
    return {
      files: files.map((file) => ({ ...file, kind: "data", isLinear: true })),
      handles: handles.map((handle) => {
        if (!handle) return undefined;
        const found = files.filter(({ name }) => matches(name, handle.name));
        const isSearch = handle.mode === "search";
        return {
          ...handle,
          position: isSearch ? files.indexOf(found[handle.position - 1]) + 1 : handle.position,
          limit: found.at(0)?.length ?? 0,
          hasOverflowed: false,
          label: isSearch ? undefined : handle.name,
        };
      }),
    };
  },
};

/** Whether a name fits `*.*`, `name.*`, `*.ext` or a whole name, in any letter case. */
export function matches(name: string, pattern: string): boolean {
  const [text, wanted] = [name.toLowerCase(), pattern.toLowerCase()];
  if (wanted.includes("*.*")) return true;
  if (wanted.includes(".*")) return text.startsWith(wanted.slice(0, -1));
  return wanted.includes("*.") ? text.includes(wanted.slice(1, 5)) : text === wanted;
}
