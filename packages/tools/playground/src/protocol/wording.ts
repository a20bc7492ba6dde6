import type { Receipt } from "../worker/protocol/conversation.js";

/** As in "100,000 messages". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** What a simulator has said against some bytes. Empty if it has obeyed them all. */
export function describeReceipt({ reason, reasons }: Receipt): string {
  if (!reason) return "";
  const others = reasons > 1 ? ` The conversation has ${counted(reasons - 1, "more reason")}.` : "";
  return `The simulator ${reason}.${others}`;
}
