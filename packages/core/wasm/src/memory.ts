const PAGE_SIZE = 65536;

/**
 * Memory that an interpreter and compiled code share. It is a plain buffer until a module needs
 * it, because a WebAssembly memory is slow to make, takes about 10 GB of address space whatever its
 * size, and does not exist in some runtimes.
 */
export class LinearMemory {
  #buffer: ArrayBuffer;
  #shared: WebAssembly.Memory | undefined;
  readonly #onMove: (buffer: ArrayBuffer) => void;

  /** `onMove` is called with each later buffer, so that the owner can renew its views. */
  constructor(size: number, onMove: (buffer: ArrayBuffer) => void) {
    this.#buffer = new ArrayBuffer(size);
    this.#onMove = onMove;
  }

  /** The bytes. There may be more than were asked for. */
  get buffer(): ArrayBuffer {
    return this.#buffer;
  }

  /** Makes room for at least `size` bytes, keeping the contents. New bytes are zero. */
  reserve(size: number): void {
    if (size <= this.#buffer.byteLength) return;
    if (this.#shared) {
      const missing = size - this.#buffer.byteLength;
      this.#shared.grow(Math.ceil(missing / PAGE_SIZE));
      this.#buffer = this.#shared.buffer;
      this.#onMove(this.#buffer);
    } else {
      this.#moveTo(new ArrayBuffer(Math.ceil(size / PAGE_SIZE) * PAGE_SIZE));
    }
  }

  /** The same bytes as a WebAssembly memory. If none can be had, it throws and changes nothing. */
  share(): WebAssembly.Memory {
    if (this.#shared) return this.#shared;
    const shared = new WebAssembly.Memory({
      initial: Math.ceil(this.#buffer.byteLength / PAGE_SIZE),
    });
    this.#shared = shared;
    this.#moveTo(shared.buffer);
    return shared;
  }

  #moveTo(buffer: ArrayBuffer): void {
    new Uint8Array(buffer).set(new Uint8Array(this.#buffer));
    this.#buffer = buffer;
    this.#onMove(buffer);
  }
}
