import { LinkError, type Expectation } from "@vm/link";
import type { DeviceMessage, HostMessage } from "./messages.js";

/** What a target is to say to a message. A nak is a refusal, and so is any status but `success`. */
export function expectationOf({ type }: HostMessage): Expectation<DeviceMessage> {
  return {
    needsReply: type !== "ack" && type !== "nak",
    judge(reply) {
      if (reply.type === "nak") throw new LinkError("refused", `the target refuses "${type}"`);
      if (reply.type === "status" && reply.status !== "success")
        throw new LinkError("refused", `the target's status is ${reply.status}`);
      return reply.type === (type === "get-status" ? "status" : "ack") ? "reply" : undefined;
    },
  };
}
