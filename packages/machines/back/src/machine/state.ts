import { narrowInteger } from "@vm/binary";
import { stored, type StateOf } from "@vm/machine";
import { Mailbox } from "./mailbox.js";
import type { Thread } from "./thread.js";

/** The machine's part of a snapshot. */
export const STATE = /* @__PURE__ */ (() => {
  const { integer, list, record, bigint } = stored;
  const count = integer();
  return record({
    ready: list(count),
    turnLeft: integer(1),
    typed: stored.text,
    variables: list(stored.optional(bigint)),
    blocks: list(record({ address: count, bytes: stored.bytes() })),
    nextAddress: count,
    threads: list(
      record({
        pc: count,
        loopStart: count,
        rounds: count,
        stack: list(bigint),
        mailbox: list(bigint),
      }),
    ),
  });
})();

type SavedThread = StateOf<typeof STATE>["threads"][number];

export function saveThread({ pc, loopStart, rounds, stack, mailbox }: Thread): SavedThread {
  return {
    pc,
    loopStart,
    rounds,
    stack: stack.list().map(BigInt),
    mailbox: mailbox.list().map(BigInt),
  };
}

/** Whether what was saved lies within a thread's code and its stack's limit. */
export function fitsThread({ pc, loopStart, rounds, stack }: SavedThread, thread: Thread): boolean {
  const isInside = (at: number): boolean => at >= thread.start && at <= thread.end;
  return (
    isInside(pc) && (rounds === 0 || isInside(loopStart)) && stack.length <= thread.stack.limit
  );
}

export function restoreThread({ stack, mailbox, ...rest }: SavedThread, thread: Thread): void {
  Object.assign(thread, rest);
  thread.mailbox = new Mailbox(mailbox.map(narrowInteger));
  thread.stack.depth = 0;
  for (const cell of stack) thread.stack.push(cell);
}
