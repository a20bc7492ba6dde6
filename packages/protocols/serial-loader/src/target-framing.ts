import type { Framing, Scan } from "@vm/link";
import type { Dialect, HostMessage } from "./messages.js";
import { ANSWERS, AUTO_BAUD, COMMANDS, HEADER_SIZE, MAX_PACKET_SIZE } from "./packet.js";
import { isCommand, PADDING, readCommand, scanAnswer, scanPacket, STRAY_BYTE } from "./scan.js";

/** An answer or the auto-baud pair is also a packet's size, so what came before decides. */
export type Previous = HostMessage["type"] | "error";

/** The bytes that a scan may look at. */
export interface Window {
  bytes: Uint8Array;
  end: number;
  /** Whether no more will come. */
  isLast: boolean;
  dialect: Dialect | undefined;
}

/** Reads the host's bytes as a target does, which believes every size that it is told. */
export class TargetFraming implements Framing<HostMessage> {
  readonly maxLength: number = MAX_PACKET_SIZE;
  #previous: Previous = "reset";

  constructor(private readonly dialect: Dialect | undefined) {}

  scan(bytes: Uint8Array, start: number, end: number, isLast: boolean): Scan<HostMessage> {
    if (bytes[start] === 0) return PADDING;
    const window = { bytes, end, isLast, dialect: this.dialect };
    const scan = this.scanFrame(window, start, this.#previous);
    if (scan.kind === "message") this.#previous = scan.message.type;
    else if (scan.kind === "bad") this.#previous = "error";
    return scan;
  }

  protected scanFrame(window: Window, start: number, previous: Previous): Scan<HostMessage> {
    return scanSignal(window, start, previous) ?? scanCommand(window, start);
  }
}

/** Takes a host that acknowledges each status, and one that follows it with a block of that size. */
export class SimulatorFraming extends TargetFraming {
  protected override scanFrame(
    window: Window,
    start: number,
    previous: Previous,
  ): Scan<HostMessage> {
    const { bytes, end, isLast, dialect } = window;
    const mayBeBlock =
      previous === "get-status" && dialect !== "ti" && bytes[start] === ANSWERS.ack;
    if (!mayBeBlock || (isLast && end - start < ANSWERS.ack))
      return super.scanFrame(window, start, previous);
    if (end - start <= HEADER_SIZE) return { kind: "more" };
    if (bytes[start + HEADER_SIZE] !== COMMANDS["send-data"])
      return super.scanFrame(window, start, previous);

    // That byte could also be the checksum of a packet that follows an acknowledgement.
    const block = scanCommand(window, start);
    if (block.kind === "message" || end - start <= HEADER_SIZE + 1) {
      return block.kind === "message" ? block : { kind: "more" };
    }
    const next = isCommand(bytes[start + 1], bytes[start + 1 + HEADER_SIZE])
      ? scanCommand(window, start + 1).kind
      : "bad";
    if (next === "message") return super.scanFrame(window, start, previous);
    return next === "more" ? { kind: "more" } : block;
  }
}

/** An answer or the auto-baud pair, where one may stand. Undefined where a packet must. */
export function scanSignal(
  { bytes, end, isLast, dialect }: Window,
  start: number,
  previous: Previous,
): Scan<HostMessage> | undefined {
  const first = bytes[start];
  const answer = scanAnswer(first);
  if (previous === "get-status") {
    const reason = "expected the answer to a status";
    if (dialect === "ti") return answer ?? { kind: "bad", length: 1, code: "answer", reason };
    if (first === ANSWERS.ack) return answer;
  }
  if (answer && isLast && end - start === 1) return answer;
  if (first !== AUTO_BAUD || (previous !== "reset" && previous !== "auto-baud")) return undefined;
  if (end - start < 2) return { kind: "more" };
  if (bytes[start + 1] !== AUTO_BAUD) return undefined;
  return { kind: "message", length: 2, message: { type: "auto-baud" } };
}

export function scanCommand({ bytes, end }: Window, start: number): Scan<HostMessage> {
  return bytes[start] <= HEADER_SIZE ? STRAY_BYTE : scanPacket(bytes, start, end, readCommand);
}
