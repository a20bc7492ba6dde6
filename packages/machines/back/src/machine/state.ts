import { stored } from "@vm/machine";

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
