import type { Expectation } from "@vm/link";
import type { HostMessage, Resolution } from "./messages.js";

/** What a driver is to say to a message. It answers only one, and refuses by hanging up. */
export function expectationOf({ type }: HostMessage): Expectation<Resolution> {
  const needsReply = type === "get-resolution";
  return { needsReply, judge: () => (needsReply ? "reply" : undefined) };
}
