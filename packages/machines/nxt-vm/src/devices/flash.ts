import { bytesOf } from "../code/context.js";
import { HANDLE_COUNT, matches, type File, type FlashState, type Handle } from "./flash-state.js";

/** The statuses of the Loader module. The low byte is left for a handle. */
export enum FileStatus {
  Success = 0,
  NoHandles = 0x8100,
  NoSpace = 0x8200,
  NoFiles = 0x8300,
  PartialWrite = 0x8400,
  EndOfFile = 0x8500,
  NotLinear = 0x8600,
  NotFound = 0x8700,
  Closed = 0x8800,
  Failed = 0x8a00,
  Busy = 0x8b00,
  NoWriteBuffers = 0x8c00,
  CannotAppend = 0x8d00,
  Full = 0x8e00,
  Exists = 0x8f00,
  NoModule = 0x9000,
  OutOfBounds = 0x9100,
  IllegalName = 0x9200,
  IllegalHandle = 0x9300,
  InvalidSeek = 0x9c00,
}

export const MAX_NAME_LENGTH = 19;
const WRITE_BUFFERS = 4;
/** What a program may add to the files that the host gave it. */
const FREE_BYTES = 128 * 1024;
const FREE_FILES = 127;

/**
 * A status and a handle, with a length and a name where the call finds those. A call that fails
 * gives the handle that it would have taken.
 */
export type Outcome = [status: FileStatus, handle: number, length?: number, name?: string];

/** How a new file is kept. */
export type Storage = "data" | "system" | "linear";

/** A name as the firmware stores it. */
export function nameField(name: string, size = MAX_NAME_LENGTH + 1): number[] {
  return bytesOf(name.slice(0, size - 1).padEnd(size - 1, "\0"));
}

/** The flat file system. A file has a fixed capacity, and any name to look for may be a pattern. */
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
        kind: "data",
        isLinear: true,
      })),
      handles: Array.from({ length: HANDLE_COUNT }, () => undefined),
    };
    this.#maxFiles = this.state.files.length + FREE_FILES;
    this.#maxBytes = this.#used() + FREE_BYTES;
  }

  get free(): number {
    return this.#maxBytes - this.#used();
  }

  /** The files that would be left if every handle were closed now. */
  kept(): File[] {
    return this.state.files.filter((file) => file.kind !== "draft" || this.#isFinished(file));
  }

  content(name: string): Uint8Array | undefined {
    const file = this.#find(name);
    return file?.data.subarray(0, file.length);
  }

  linearContent(name: string): [FileStatus, Uint8Array?] {
    const file = this.#find(name);
    if (file?.isLinear) return [FileStatus.Success, this.content(name)];
    return [file ? FileStatus.NotLinear : FileStatus.NotFound];
  }

  list(pattern: string): string[] {
    return this.state.files.filter((file) => isMatch(file, pattern)).map(({ name }) => name);
  }

  openRead(name: string, mustBeLinear = false): Outcome {
    return this.#lookUp(name, (index, file) => {
      if (!file || (file.data.length === 0 && !mustBeLinear))
        return [FileStatus.NotFound, index, mustBeLinear ? 0 : undefined];
      if (mustBeLinear && !file.isLinear) return [FileStatus.NotLinear, index, file.data.length];
      const limit = this.#closedLength(file);
      this.#open(index, file.name, "read").limit = limit;
      return [FileStatus.Success, index, mustBeLinear ? file.data.length : limit];
    });
  }

  openWrite(name: string, size: number, storage: Storage): Outcome {
    return this.#lookUp(name, (index, found) => {
      if (!isLegal(name)) return [FileStatus.IllegalName, index];
      if (found ?? this.#named(name)) return [FileStatus.Exists, index];
      if (this.state.files.length >= this.#maxFiles) return [FileStatus.NoFiles, index];
      if (!this.#hasWriteBuffer()) return [FileStatus.NoWriteBuffers, index];
      if (size > this.free) return [FileStatus.NoSpace, index];
      const file = { name, data: new Uint8Array(size), length: 0, isLinear: storage === "linear" };
      if (storage === "data") this.#insert({ ...file, kind: "data" });
      else this.state.files.push({ ...file, kind: "draft" });
      this.#open(index, name, "write");
      return [FileStatus.Success, index];
    });
  }

  openAppend(name: string): Outcome {
    return this.#lookUp(name, (index, file) => {
      if (!file) return [FileStatus.NotFound, index, 0];
      if (this.#writerOf(file)) return [FileStatus.Busy, index, 0];
      if (file.kind !== "data") return [FileStatus.CannotAppend, index, 0];
      if (file.length === file.data.length) return [FileStatus.Full, index, 0];
      if (!this.#hasWriteBuffer()) return [FileStatus.NoWriteBuffers, index, 0];
      this.#open(index, file.name, "write").position = file.length;
      return [FileStatus.Success, index, file.data.length - file.length];
    });
  }

  findFirst(pattern: string): Outcome {
    return this.#lookUp(pattern, (index, file) => {
      if (!file) return [FileStatus.NotFound, index, 0];
      this.#open(index, pattern, "search");
      return this.findNext(index);
    });
  }

  /** The next name of a search, and that file's capacity. The handle stays open after the last. */
  findNext(index: number): Outcome {
    const { files, handles } = this.state;
    const handle = handles.at(index);
    const file = handle?.mode.endsWith("search")
      ? files.slice(handle.position).find((each) => isMatch(each, handle.name))
      : undefined;
    if (!handle || !file) return [FileStatus.NotFound, index, 0];
    handle.position = files.indexOf(file) + 1;
    return [FileStatus.Success, index, file.data.length, file.name];
  }

  read(index: number, length: number): [FileStatus, Uint8Array] {
    const [handle, file] = this.#opened(index, "read") ?? [];
    if (!handle || !file) return [FileStatus.IllegalHandle, new Uint8Array()];
    const end = Math.min(handle.limit, handle.position + length);
    const bytes = file.data.subarray(handle.position, end);
    handle.position += bytes.length;
    return [bytes.length < length ? FileStatus.EndOfFile : FileStatus.Success, bytes];
  }

  write(index: number, bytes: Uint8Array): [FileStatus, written: number] {
    const [handle, file] = this.#opened(index, "write") ?? [];
    if (!handle || !file) return [FileStatus.IllegalHandle, 0];
    const part = bytes.subarray(0, Math.max(0, file.data.length - file.length));
    if (part.length > 0) file.data.set(part, file.length);
    file.length += part.length;
    handle.hasOverflowed ||= part.length < bytes.length;
    return [handle.hasOverflowed ? FileStatus.PartialWrite : FileStatus.Success, part.length];
  }

  /** Moves a reader from the start, the current place or the end, by `origin`. */
  seek(index: number, origin: number, distance: number): FileStatus {
    const [handle] = this.#opened(index, "read", "write") ?? [];
    if (!handle) return FileStatus.IllegalHandle;
    const position = ([0, handle.position, handle.limit].at(origin) ?? NaN) + distance;
    if (position === handle.position) return FileStatus.Success;
    if (handle.mode === "write" || !(position >= 0 && position <= handle.limit))
      return FileStatus.InvalidSeek;
    handle.position = position;
    return FileStatus.Success;
  }

  /** For a writer, this is where it started. */
  tell(index: number): Outcome {
    const [handle] = this.#opened(index, "read", "write") ?? [];
    return [handle ? FileStatus.Success : FileStatus.IllegalHandle, index, handle?.position];
  }

  close(index: number): FileStatus {
    const { files, handles } = this.state;
    const handle = handles.at(index);
    if (!handle || handle.mode === "closed search") return FileStatus.Closed;
    const file = this.#opened(index, "write")?.[1];
    if (file?.kind === "draft") {
      files.splice(files.indexOf(file), 1);
      if (this.#isFinished(file)) this.#insert({ ...file, kind: "system" });
    }
    handles[index] = handle.mode === "search" ? { ...handle, mode: "closed search" } : undefined;
    return FileStatus.Success;
  }

  /** Closes a file, and frees the room that was not written. */
  crop(index: number): FileStatus {
    const file = this.#opened(index, "read", "write")?.[1];
    const status = this.close(index);
    if (file && !this.#writerOf(file)) file.data = file.data.slice(0, file.length);
    return status;
  }

  rename(from: string, to: string): Outcome {
    return this.#lookUp(from, (index, file) => {
      const other = this.#find(to) ?? this.#named(to);
      if (!isLegal(to)) return [FileStatus.IllegalName, index];
      if (other) return [FileStatus.Exists, index, this.#closedLength(other)];
      if (!file) return [FileStatus.NotFound, index, 0];
      if (this.#isOpen(file)) return [FileStatus.Busy, index, this.#closedLength(file)];
      file.name = to;
      return [FileStatus.Success, index, file.length];
    });
  }

  delete(name: string): Outcome {
    return this.#lookUp(name, (index, file) => {
      if (!file) return [FileStatus.NotFound, index];
      if (this.#isOpen(file)) return [FileStatus.Busy, index];
      const place = this.state.files.indexOf(file);
      this.state.files.splice(place, 1);
      // A search that has just found this file misses the one after it.
      for (const search of this.#handles("search"))
        if (search.position > place + 1) search.position--;
      return [FileStatus.Success, index];
    });
  }

  erase(): void {
    this.state = { files: [], handles: this.state.handles.map(() => undefined) };
  }

  #used(): number {
    return this.state.files.reduce((sum, { data }) => sum + data.length, 0);
  }

  #find(pattern: string): File | undefined {
    return this.state.files.find((file) => isMatch(file, pattern));
  }

  #named(name: string): File | undefined {
    const { files } = this.state;
    const isAlike = (file: File): boolean => file.name.toLowerCase() === name.toLowerCase();
    return files.find((file) => file.name === name) ?? files.find(isAlike);
  }

  #insert(file: File): void {
    this.state.files.unshift(file);
    for (const search of this.#handles("search")) search.position++;
  }

  #handles(mode: Handle["mode"]): Handle[] {
    return this.state.handles.filter((handle): handle is Handle => handle?.mode === mode);
  }

  #hasWriteBuffer(): boolean {
    return this.#handles("write").length < WRITE_BUFFERS;
  }

  #writerOf(file: File): Handle | undefined {
    return this.#handles("write").find(({ name }) => this.#named(name) === file);
  }

  /** What is being written counts only once its handle is closed. */
  #closedLength(file: File): number {
    return this.#writerOf(file)?.position ?? file.length;
  }

  #isOpen(file: File): boolean {
    const handles = [...this.#handles("read"), ...this.#handles("write")];
    return handles.some(({ name }) => this.#named(name) === file);
  }

  #isFinished(draft: File): boolean {
    const writer = this.#handles("write").find(({ name }) => name === draft.name);
    return draft.length === draft.data.length && !writer?.hasOverflowed;
  }

  #opened(index: number, ...modes: Handle["mode"][]): [Handle, File] | undefined {
    const handle = this.state.handles.at(index);
    const file = handle && modes.includes(handle.mode) ? this.#named(handle.name) : undefined;
    return handle && file && [handle, file];
  }

  /** Whatever takes a name needs a free handle. The running program has the first. */
  #lookUp(name: string, act: (index: number, file: File | undefined) => Outcome): Outcome {
    const index = this.state.handles.findIndex(
      (handle, at) => at > 0 && (!handle || handle.mode === "closed search"),
    );
    if (index < 0) return [FileStatus.NoHandles, 0];
    if (name.length > MAX_NAME_LENGTH) return [FileStatus.IllegalName, index];
    this.state.handles[index] = undefined;
    return act(index, this.#find(name));
  }

  #open(index: number, name: string, mode: Handle["mode"]): Handle {
    const handle = { name, mode, position: 0, limit: 0, hasOverflowed: false, label: undefined };
    return (this.state.handles[index] = handle);
  }
}

function isMatch({ name, kind }: File, pattern: string): boolean {
  return kind !== "draft" && matches(name, pattern);
}

function isLegal(name: string): boolean {
  return name.length <= MAX_NAME_LENGTH && /^[ -~]+$/.test(name);
}
