import { stored } from "@vm/machine";

export enum FileStatus {
  Success = 0,
  NoHandles = 0x8100,
  NoSpace = 0x8200,
  NoFiles = 0x8300,
  PartialWrite = 0x8400,
  EndOfFile = 0x8500,
  NotFound = 0x8700,
  Closed = 0x8800,
  Busy = 0x8b00,
  NoWriteBuffers = 0x8c00,
  Full = 0x8e00,
  Exists = 0x8f00,
  IllegalName = 0x9200,
  IllegalHandle = 0x9300,
  InvalidSeek = 0x9400,
}

interface File {
  name: string;
  /** As long as its capacity. */
  data: Uint8Array;
  length: number;
}

interface Handle {
  /** The file's name, or for a search its pattern. */
  name: string;
  mode: "read" | "write" | "search";
  position: number;
}

export interface FlashState {
  files: File[];
  handles: (Handle | undefined)[];
}

export const MAX_NAME_LENGTH = 19;
const HANDLE_COUNT = 16;
const WRITE_BUFFERS = 4;
/** What a program may add to the files that the host gave it. */
const FREE_BYTES = 128 * 1024;
const FREE_FILES = 127;

export const FLASH = stored.record<FlashState>({
  files: stored.list(
    stored.record({ name: stored.text, data: stored.bytes(), length: stored.integer() }),
  ),
  handles: stored.list(
    stored.optional(
      stored.record<Handle>({
        name: stored.text,
        mode: stored.choice(["read", "write", "search"]),
        position: stored.integer(),
      }),
    ),
    HANDLE_COUNT,
    HANDLE_COUNT,
  ),
});

const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** A status, with a handle and a length where the call has those. */
export type Opened = [status: FileStatus, handle: number, length: number];

/** The flat file system. A file has a fixed capacity, and names ignore letter case. */
export class Flash {
  readonly #maxFiles: number;
  readonly #maxBytes: number;
  state: FlashState;

  constructor(files: Iterable<readonly [string, Uint8Array]>) {
    this.state = {
      files: Array.from(files, ([name, data]) => ({
        name,
        data: Uint8Array.from(data),
        length: data.length,
      })),
      handles: Array.from({ length: HANDLE_COUNT }, () => undefined),
    };
    this.#maxFiles = this.state.files.length + FREE_FILES;
    this.#maxBytes = this.#used() + FREE_BYTES;
  }

  get free(): number {
    return this.#maxBytes - this.#used();
  }

  content(name: string): Uint8Array | undefined {
    const file = this.#find(name);
    return file?.data.subarray(0, file.length);
  }

  /** The names that match `*.*`, `name.*`, `*.ext` or a whole name. */
  list(pattern: string): string[] {
    const split = (name: string): string[] => /^(.*)\.(.*)$/s.exec(name)?.slice(1) ?? [name, ""];
    const wanted = split(pattern);
    const matches = (name: string): boolean =>
      split(name).every((part, at) => wanted[at] === "*" || isSame(wanted[at], part));
    return this.state.files.map(({ name }) => name).filter(matches);
  }

  openRead(name: string): Opened {
    const file = this.#find(name);
    if (!file) return [FileStatus.NotFound, 0, 0];
    return this.resolve(name)?.[1]
      ? [FileStatus.Busy, 0, 0]
      : this.#open(name, "read", file.length);
  }

  openWrite(name: string, size: number): Opened {
    const { files } = this.state;
    if (!isLegal(name)) return [FileStatus.IllegalName, 0, size];
    if (this.#find(name)) return [FileStatus.Exists, 0, size];
    if (files.length >= this.#maxFiles) return [FileStatus.NoFiles, 0, size];
    if (size > this.free) return [FileStatus.NoSpace, 0, size];
    const opened = this.#open(name, "write", size);
    if (opened[0] === FileStatus.Success)
      files.push({ name, data: new Uint8Array(size), length: 0 });
    return opened;
  }

  openAppend(name: string): Opened {
    const file = this.#find(name);
    if (!file) return [FileStatus.NotFound, 0, 0];
    if (this.resolve(name)) return [FileStatus.Busy, 0, 0];
    const room = file.data.length - file.length;
    return room === 0 ? [FileStatus.Full, 0, 0] : this.#open(name, "write", room);
  }

  openSearch(pattern: string): Opened {
    return this.#open(pattern, "search", 0);
  }

  /** The next name of a search. Its handle closes after the last. */
  findNext(index: number): string | undefined {
    const handle = this.state.handles.at(index);
    if (handle?.mode !== "search") return undefined;
    const name = this.list(handle.name).at(handle.position++);
    if (name === undefined) this.close(index);
    return name;
  }

  /** The handle of an open file, and whether it writes. */
  resolve(name: string): [handle: number, isWriting: boolean] | undefined {
    const { handles } = this.state;
    const index = handles.findIndex(
      (each) => each && each.mode !== "search" && isSame(each.name, name),
    );
    return index < 0 ? undefined : [index, handles[index]?.mode === "write"];
  }

  read(index: number, length: number): [FileStatus, Uint8Array] {
    const [handle, file] = this.#opened(index, "read") ?? [];
    if (!handle || !file) return [FileStatus.IllegalHandle, new Uint8Array()];
    const bytes = file.data.subarray(
      handle.position,
      Math.min(file.length, handle.position + length),
    );
    handle.position += bytes.length;
    return [bytes.length < length ? FileStatus.EndOfFile : FileStatus.Success, bytes];
  }

  write(index: number, bytes: number[]): [FileStatus, written: number] {
    const file = this.#opened(index, "write")?.[1];
    if (!file) return [FileStatus.IllegalHandle, 0];
    const part = bytes.slice(0, Math.max(0, file.data.length - file.length));
    if (part.length > 0) file.data.set(part, file.length);
    file.length += part.length;
    return [part.length < bytes.length ? FileStatus.PartialWrite : FileStatus.Success, part.length];
  }

  /** Moves from the start, the current place or the end, by `origin`. */
  seek(index: number, origin: number, distance: number): FileStatus {
    const [handle, file] = this.#opened(index, "read") ?? [];
    if (!handle || !file) return FileStatus.IllegalHandle;
    const position = ([0, handle.position, file.length].at(origin) ?? NaN) + distance;
    if (!(position >= 0 && position <= file.length)) return FileStatus.InvalidSeek;
    handle.position = position;
    return FileStatus.Success;
  }

  tell(index: number): number | undefined {
    return this.#opened(index, "read")?.[0].position ?? this.#opened(index, "write")?.[1].length;
  }

  resize(index: number, size: number): FileStatus {
    const file = (this.#opened(index, "write") ?? this.#opened(index, "read"))?.[1];
    if (!file) return FileStatus.IllegalHandle;
    if (size - file.data.length > this.free) return FileStatus.NoSpace;
    const data = new Uint8Array(size);
    data.set(file.data.subarray(0, size));
    Object.assign(file, { data, length: Math.min(file.length, size) });
    return FileStatus.Success;
  }

  close(index: number): FileStatus {
    if (index >= HANDLE_COUNT) return FileStatus.IllegalHandle;
    if (!this.state.handles[index]) return FileStatus.Closed;
    this.state.handles[index] = undefined;
    return FileStatus.Success;
  }

  rename(from: string, to: string): FileStatus {
    const file = this.#find(from);
    if (!isLegal(to)) return FileStatus.IllegalName;
    if (this.#find(to)) return FileStatus.Exists;
    if (!file) return FileStatus.NotFound;
    if (this.resolve(from)) return FileStatus.Busy;
    file.name = to;
    return FileStatus.Success;
  }

  delete(name: string): FileStatus {
    const file = this.#find(name);
    if (!file) return FileStatus.NotFound;
    if (this.resolve(name)) return FileStatus.Busy;
    this.state.files.splice(this.state.files.indexOf(file), 1);
    return FileStatus.Success;
  }

  #used(): number {
    return this.state.files.reduce((sum, { data }) => sum + data.length, 0);
  }

  #find(name: string): File | undefined {
    return this.state.files.find((file) => isSame(file.name, name));
  }

  #opened(index: number, mode: Handle["mode"]): [Handle, File] | undefined {
    const handle = this.state.handles.at(index);
    const file = handle?.mode === mode ? this.#find(handle.name) : undefined;
    return handle && file && [handle, file];
  }

  #open(name: string, mode: Handle["mode"], length: number): Opened {
    const { handles } = this.state;
    // The running program has the first.
    const index = handles.findIndex((handle, at) => at > 0 && !handle);
    if (index < 0) return [FileStatus.NoHandles, 0, length];
    if (mode === "write" && handles.filter((each) => each?.mode === mode).length >= WRITE_BUFFERS) {
      return [FileStatus.NoWriteBuffers, 0, length];
    }
    handles[index] = { name, mode, position: 0 };
    return [FileStatus.Success, index, length];
  }
}

function isLegal(name: string): boolean {
  return name.length <= MAX_NAME_LENGTH && /^[ -~]+$/.test(name);
}
