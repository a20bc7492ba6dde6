import type { Expectation } from "@vm/link";
import type { Command, Reply } from "./messages.js";
import { requestFor } from "./requests.js";

/** What a controller is to say to a command. In the document an empty address says nothing. */
export function expectationOf(command: Command): Expectation<Reply> {
  const { match } = requestFor(command);
  return {
    needsReply: command.type !== "get-board",
    judge: (reply) => match(reply) && "reply",
  };
}
