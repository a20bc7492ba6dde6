import { LinkError, type Match, type Request } from "@vm/link";
import { OPCODES, type DeviceMessage, type HostMessage } from "./messages.js";

// Which reply answers which request.

/**
 * Reports also come unasked, so one shows nothing. The probe goes only before a job, which would
 * end the current one anyway.
 */
export const PROBE = {
  .../* @__PURE__ */ requestFor({ type: "cancel" }, (reply) => answerTo({ type: "cancel" }, reply)),
  kind: "C",
};

/** A message as a request. All are safe to repeat. */
export function requestFor<Result>(
  message: HostMessage,
  match: Match<DeviceMessage, Result>,
): Request<DeviceMessage, HostMessage, Result> {
  return {
    what: `the answer to "${message.type}"`,
    kind: message.type === "status" ? undefined : OPCODES[message.type][0],
    send(talk, failures) {
      // The start of a frame that was cut short would hold the next reply back.
      if (failures > 0) talk.discard();
      return talk.send(message);
    },
    match,
    isRepeatable: true,
    // Two cancels mean the same, and a copy of a job's ack cannot fake the place where it stops.
    takesEarlierReply: true,
  };
}

/** The opcode of the request that a message answers. */
export function kindOf(message: DeviceMessage): string | undefined {
  return "opcode" in message ? message.opcode : undefined;
}

/** Whether a message accepts or refuses a request. Undefined if it does neither. */
export function answerTo(request: HostMessage, reply: DeviceMessage): "ack" | "nack" | undefined {
  return "opcode" in reply && reply.opcode === OPCODES[request.type][0] ? reply.type : undefined;
}

/** The error for a request that the robot has refused. */
export function refusalOf({ type }: HostMessage): LinkError {
  const hint = type === "move" ? "is not homed, or is in its error state" : "is in its error state";
  return new LinkError("refused", `the robot refuses "${type}": it ${hint}`);
}
