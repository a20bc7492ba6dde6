import type { Stop } from "./contract.js";

export const REENTRY = "a machine cannot be run from inside its own host";

/** One call of `run`. */
export interface RunRequest {
  budget: number;
  /** The reading of the machine's clock that it may not pass. */
  horizon: number;
  /** Whether breakpoints and watchpoints are passed over. */
  isBlind: boolean;
}

/** What a recorder may do to its machine, with no recording. */
export interface Driver {
  run(request: RunRequest): Stop;
  /** Gives the host the notices that a throw has held up. */
  flush(): void;
  snapshot(): Uint8Array;
  /** A driver may give up on a snapshot of more than `maxLength` bytes. */
  snapshotWithin(maxLength: number): Uint8Array | undefined;
  restore(snapshot: Uint8Array): void;
  isInCallback(): boolean;
}

/** What a machine tells of all that enters it. A `Timeline` attaches one. */
export interface Recorder {
  /** Whether the machine is repeating what it has done before. */
  readonly isReplaying: boolean;
  /** Whether it wants the machine to return after this instruction. */
  readonly needsPause: boolean;
  /** Runs the machine, through its driver. */
  run(request: RunRequest): Stop;
  /** The answer that was given at this point of the run, or else the one that `ask` gets. */
  answer<Answer>(name: string, ask: () => Answer): Answer;
  /** The next item of a stream that has not been used, or else the one that `ask` gets. */
  input<Item>(name: string, ask: () => Item | undefined): Item | undefined;
  /** Makes a change from outside, and keeps it to make again. */
  change<Input, Result>(input: Input, perform: (input: Input) => Result): Result;
  /** Is told that the machine has been restored to a snapshot from elsewhere. */
  restart(): void;
  /** Is told each time that one of the host's callbacks has returned. */
  noteCall(): void;
}
