import { decodeLatin1 } from "@vm/binary";
import { LinkError, type Request } from "@vm/link";
import { encode } from "./encode.js";
import type { Command, Reply } from "./messages.js";

// Which reply answers which command.

const FAILURES: Partial<Record<number, string>> = {
  1000: "unknown opcode",
  1001: "invalid arguments",
};

/** Changes nothing, and every controller answers it. */
export const PROBE = /* @__PURE__ */ requestFor({ type: "get-controller" });

/** A command as a request. Throws an `EncodeError` for one that cannot be sent. */
export function requestFor(command: Command): Request<Reply, Command, Reply> & { kind: string } {
  const { type } = command;
  const opcode = decodeLatin1(encode(command, "host"), 0, 3);
  const isOfBoard = type === "get-board" || type === "get-switches";
  const kind = isOfBoard ? `${opcode}${command.address}` : kindOfOpcode(opcode);
  return {
    what: `the reply to ${opcode}`,
    kind,
    send: (talk) => talk.send(command),
    match(reply) {
      if (reply.type !== "failure") return kindOf(reply) === kind ? reply : undefined;
      const reason = FAILURES[reply.code] ?? `error ${reply.code}`;
      throw new LinkError("refused", `the controller refuses ${opcode}: ${reason}`);
    },
    isRepeatable: type !== "pulse-coil" && type !== "hold-coil",
    // Their replies never change.
    takesEarlierReply: type === "get-controller" || type === "get-board",
  };
}

/** The opcode of the command that a reply answers, with the address if it has one. */
export function kindOf(reply: Reply): string | undefined {
  switch (reply.type) {
    case "controller":
      return "PCN";
    case "reset-done":
      // The boards' own replies follow the Nano's.
      return reply.address === undefined ? "PRS" : undefined;
    case "board":
    case "no-board":
      return `PCB${reply.address}`;
    case "switches":
      return `PSA${reply.address}`;
    case "ack":
      return kindOfOpcode(reply.opcode);
    default:
      return undefined;
  }
}

/** The document shows the reply to PWW as PLW. */
function kindOfOpcode(opcode: string): string {
  return opcode === "PWW" ? "PLW" : opcode;
}
