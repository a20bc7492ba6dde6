import { MAX_CODE_LENGTH } from "../limits.js";
import type { Effect } from "./effects.js";
import type { Type } from "./types.js";

/**
 * Memory that serves one method after another, since allocating it costs more than following the
 * types through a short one. Each part is written before it is read, so nothing is ever cleared.
 */
export class Workspace {
  readonly effects: Effect[] = [];
  readonly operands = new Int32Array(MAX_CODE_LENGTH);
  readonly marks = new Uint8Array(MAX_CODE_LENGTH + 1);
  /** The index of the instruction with each small label. An entry counts if that has the label. */
  readonly indexes = new Uint16Array(MAX_CODE_LENGTH + 1);
  readonly stack: Type[] = [];
}

let spare: Workspace | undefined;

/** Lends the memory for the length of a call. One within it, from a hierarchy, gets other memory. */
export function withWorkspace<Result>(work: (workspace: Workspace) => Result): Result {
  const workspace = spare ?? new Workspace();
  spare = undefined;
  try {
    return work(workspace);
  } finally {
    spare = workspace;
  }
}
