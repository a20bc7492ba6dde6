import type { Command } from "commander";

/** One run of the `vm` command. */
export interface Invocation {
  /** What followed `--` on the line of `run` or `debug`. */
  guestArgs: string[];
  /** What the process will exit with, unless a command throws. */
  status: number;
}

/** Adds one command to the program. */
export type Definition = (program: Command, invocation: Invocation) => void;
