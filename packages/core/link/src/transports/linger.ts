import { realClock } from "../clock.js";
import { ignore } from "../link.js";

/** How long a closing link waits for a peer that shows no sign of life. */
export const LINGER = 1000;
/** A peer may talk for ever, and take nothing. */
const MOST_LINGERS = 10;

/** The wait of a closing link for its peer. */
export class Linger {
  #extend = ignore;

  /** Notes that the peer has sent or taken something. */
  noteLife(): void {
    this.#extend();
  }

  /** Whether `work` has ended before the peer was given up. */
  async wait(work: Promise<unknown>, time: number): Promise<boolean> {
    let [cancelQuiet, cancelLimit] = [ignore, ignore];
    const isDone = await new Promise<boolean>((resolve) => {
      const [done, giveUp] = [(): void => resolve(true), (): void => resolve(false)];
      work.then(done, done);
      cancelLimit = realClock.after(MOST_LINGERS * time, giveUp);
      this.#extend = () => {
        cancelQuiet();
        cancelQuiet = realClock.after(time, giveUp);
      };
      this.#extend();
    });
    this.#extend = ignore;
    cancelQuiet();
    cancelLimit();
    return isDone;
  }
}
