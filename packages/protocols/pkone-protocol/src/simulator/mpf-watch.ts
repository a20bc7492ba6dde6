import type { Clock, Message } from "@vm/link";

const PATIENCE = 2000;
const HINT =
  "the host has said nothing since its reset: Mission Pinball Framework waits there for ever " +
  'unless the dialect is "mpf"';

/** Notices a host that starts as Mission Pinball Framework does, and then hangs on the reset. */
export class MpfWatch {
  #previous: string | undefined;
  #cancel: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly onHint: (hint: string) => void,
  ) {}

  /** Takes each message of the host. */
  note({ type }: Message): void {
    this.stop();
    if (type === "reset" && this.#previous === "get-controller")
      this.#cancel = this.clock.after(PATIENCE, () => this.onHint(HINT));
    this.#previous = type;
  }

  stop(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }
}
