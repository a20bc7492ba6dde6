import { realClock, toLink } from "@vm/link";
import type { Clock, CloseOptions, Link, Transport } from "@vm/link";

/** A host that has left may be heard of a little after the next one that comes. */
const GRACE = 250;

/**
 * One link for hosts that take turns at a device which stays open, such as a serial port. It reads
 * what the present host sends, and never ends with a host. What it is sent while it has none is
 * dropped.
 */
export class Switchboard implements Link {
  readonly #clock: Clock;
  /** It may have finished sending, and still wait for replies. */
  #host: Link | undefined;
  #isSending = false;
  #isClosed = false;
  readonly #waiting = new Set<() => void>();

  constructor(clock: Clock = realClock) {
    this.#clock = clock;
  }

  /** Gives a host its turn, or hangs up on it if another is still sending. Resolves to which. */
  async admit(transport: Transport): Promise<boolean> {
    const link = toLink(transport);
    if (this.#isSending) await this.#nextChange(GRACE);
    if (this.#isSending || this.#isClosed) {
      await link.close();
      return false;
    }
    const former = this.#host;
    this.#host = link;
    this.#setSending(true);
    await former?.close({ linger: 0 });
    return true;
  }

  async read(): Promise<Uint8Array | undefined> {
    while (!this.#isClosed) {
      if (!this.#isSending) {
        await this.#nextChange();
        continue;
      }
      const bytes = await this.#host?.read().catch(() => undefined);
      if (bytes) return bytes;
      this.#setSending(false);
    }
    return undefined;
  }

  async write(bytes: Uint8Array): Promise<void> {
    const host = this.#host;
    await host?.write(bytes).catch(() => host.close());
  }

  async close(options?: CloseOptions): Promise<void> {
    this.#isClosed = true;
    this.#setSending(false);
    await this.#host?.close(options);
  }

  #setSending(isSending: boolean): void {
    this.#isSending = isSending;
    for (const wake of this.#waiting) wake();
  }

  #nextChange(timeout?: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        cancel?.();
        this.#waiting.delete(wake);
        resolve();
      };
      const cancel = timeout === undefined ? undefined : this.#clock.after(timeout, wake);
      this.#waiting.add(wake);
    });
  }
}
