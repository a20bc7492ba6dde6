import type { Scan } from "@vm/link";
import type { HostMessage } from "./messages.js";
import { HEADER_SIZE, MAX_PACKET_SIZE } from "./packet.js";
import { isCommand, scanAnswer, STRAY_BYTE } from "./scan.js";
import { scanCommand, scanSignal, TargetFraming } from "./target-framing.js";
import type { Previous, Window } from "./target-framing.js";

/** A question about bytes that may not all have come yet. */
type Verdict = boolean | "more";

/** The most bytes of zeros, answers and auto-baud pairs between a stray byte and a command. */
const LONGEST_GAP = 8;
const MORE = { kind: "more" } as const;
const CUT_SHORT = { kind: "bad", code: "truncated", reason: "the frame is cut short" } as const;

/**
 * Reads the host's bytes as someone who listens in wants them. No byte marks a packet's start, so a
 * stray one reads as the size of a packet, and would swallow those that follow. They are looked
 * for inside any packet that is not sound.
 */
export class ListenerFraming extends TargetFraming {
  /** A packet, and another that starts at its last byte. */
  override readonly maxLength = 2 * MAX_PACKET_SIZE + LONGEST_GAP;

  protected override scanFrame(
    window: Window,
    start: number,
    previous: Previous,
  ): Scan<HostMessage> {
    const { bytes, end, isLast } = window;
    const signal = scanSignal(window, start, previous);
    if (signal?.kind === "bad") {
      if (start + 1 === end) return isLast ? signal : MORE;
      return scanAnswer(bytes[start + 1]) ? STRAY_BYTE : signal;
    }
    if (signal && (signal.kind !== "more" || !isLast)) return signal;

    const size = bytes[start];
    const hasHeader = end - start > HEADER_SIZE;
    if (size > HEADER_SIZE && !hasHeader && !isLast) return MORE;
    // One that is no command need not be waited for, nor believed for a checksum that fits by luck.
    if (hasHeader && size > HEADER_SIZE + 1 && !isCommand(size, bytes[start + HEADER_SIZE])) {
      const isStray = holdsCommands(window, start + 1, start + 2, previous);
      if (isStray !== false) return isStray === "more" ? MORE : STRAY_BYTE;
    }

    const scan = scanCommand(window, start);
    if (scan.kind === "bad") return cutAtCommands(window, start, scan, previous);
    if (scan.kind !== "more" || !isLast) return scan;
    return cutAtCommands(window, start, { ...CUT_SHORT, length: end - start }, previous);
  }
}

/** Ends a bad frame where sound commands start inside it, if any do. */
function cutAtCommands(
  window: Window,
  start: number,
  bad: Extract<Scan<never>, { kind: "bad" }>,
  previous: Previous,
): Scan<HostMessage> {
  for (let length = 1; length < bad.length; length++) {
    const before = length === 1 ? previous : "error";
    if (length > 1 && window.bytes[start + length] === 0) continue;
    const found = holdsCommands(window, start + length, start + bad.length, before);
    if (found === "more") return MORE;
    if (found) return length === 1 ? STRAY_BYTE : { ...bad, length };
  }
  return bad;
}

/**
 * Whether known commands with right checksums follow each other from `start` until `goal` is
 * passed. Asking for the whole stretch keeps a program's bytes from passing for a command.
 */
function holdsCommands(window: Window, start: number, goal: number, before: Previous): Verdict {
  const { bytes, end, isLast } = window;
  let previous = before;
  let hasCommand = false;
  let at = start;
  while (!hasCommand || at < goal) {
    if (!hasCommand && at - start >= LONGEST_GAP) return false;
    if (at === end) return isLast ? previous !== before : "more";
    if (bytes[at] === 0) {
      at++;
      continue;
    }
    const scan = scanSignal(window, at, previous) ?? scanKnownCommand(window, at);
    // A capture may end in the middle of its last packet.
    if (scan?.kind === "more") return isLast ? hasCommand : "more";
    if (scan?.kind !== "message") return false;
    hasCommand ||= scan.length > HEADER_SIZE;
    previous = scan.message.type;
    at += scan.length;
  }
  return true;
}

function scanKnownCommand(window: Window, start: number): Scan<HostMessage> | undefined {
  const { bytes, end } = window;
  if (end - start <= HEADER_SIZE) return MORE;
  return isCommand(bytes[start], bytes[start + HEADER_SIZE])
    ? scanCommand(window, start)
    : undefined;
}
