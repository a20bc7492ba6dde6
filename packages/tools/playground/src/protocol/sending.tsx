import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import type { Receipt } from "../worker/protocol/conversation.js";
import { describeReceipt } from "./wording.js";

/** Where a host's bytes go. */
export interface Target {
  name: "simulator" | "real device";
  send: (bytes: Uint8Array) => Promise<Receipt | undefined>;
}

interface Sending {
  send: () => void;
  /** Why the last bytes were not obeyed, or could not be sent. */
  notice: JSX.Element;
}

/** Sends what `read` gives. The notice goes when `subject`, which is what would be sent, changes. */
export function useSending(
  target: Target,
  read: () => Promise<Uint8Array>,
  subject: unknown,
): Sending {
  const [text, setText] = useState("");
  useEffect(() => setText(""), [subject]);
  const send = (): void =>
    void read()
      .then(target.send)
      .then((receipt) => (receipt ? describeReceipt(receipt) : ""), messageOf)
      .then(setText);
  return {
    send,
    notice: (
      <p class="notice receipt" role="status">
        {text}
      </p>
    ),
  };
}
