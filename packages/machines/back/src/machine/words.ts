import { narrowInteger } from "@vm/binary";
import { GuestError, type HostPort, type Stop } from "@vm/machine";
import { INPUTS, Op, toCell } from "../opcodes.js";
import { UNBOUND, type Cells } from "./cells.js";
import type { Code } from "./code.js";
import type { Heap } from "./heap.js";
import type { Scheduler } from "./scheduler.js";
import type { Thread } from "./thread.js";

/** What the memory words push for an address or size that is not valid. */
const INVALID = 1;
const LONGEST_INPUT = 40;

/** Runs the instructions that {@link Thread.runQuickly} leaves, one at a time and in full 64 bits. */
export class Words {
  /** The messages that wait in all mailboxes. */
  messageCount = 0;
  /** The part of a number that `,` has read so far. */
  typed = "";

  constructor(
    private readonly code: Code,
    private readonly variables: Cells,
    private readonly heap: Heap,
    private readonly scheduler: Scheduler,
    private readonly port: HostPort,
    private readonly maxMessages: number,
  ) {}

  /** Runs a thread's next instruction. A fault is thrown. */
  step(thread: Thread): Stop | undefined {
    const { pc, stack } = thread;
    const op: Op = this.code.ops[pc];
    if (op === Op.Exit)
      return { status: "halted", exitCode: Number(BigInt.asIntN(32, stack.take(1)[0])) };
    const results =
      op === Op.Input ? this.#readNumber() : this.#perform(thread, op, stack.take(INPUTS[op]));
    if (!results) return { status: "waiting", reason: "input" };
    for (const result of results) stack.push(typeof result === "bigint" ? toCell(result) : result);
    thread.pc++;
    return undefined;
  }

  /** Returns what to push. */
  #perform(thread: Thread, op: Op, [a, b, c]: bigint[]): (bigint | number)[] {
    const { instructions, operands } = this.code;
    const { pc } = thread;
    const { heap } = this;
    switch (op) {
      case Op.Print:
      case Op.Emit: {
        const isCharacter = a >= 0 && a <= 0x10ffff;
        const text =
          op === Op.Print ? String(a) : String.fromCodePoint(isCharacter ? Number(a) : 0xfffd);
        this.port.write(new TextEncoder().encode(text));
        return [];
      }
      case Op.Add:
        return [a + b];
      case Op.Subtract:
        return [a - b];
      case Op.Multiply:
        return [a * b];
      case Op.Divide:
      case Op.Remainder:
        if (b === 0n) throw new GuestError("division-by-zero", "division by zero");
        return [op === Op.Divide ? a / b : a % b];
      case Op.Dup:
        return [a, a];
      case Op.Rot:
        return [b, c, a];
      case Op.Swap:
        return [b, a];
      case Op.Over:
        return [a, b, a];
      case Op.Alloc:
        return [heap.allocate(Number(a)) ?? INVALID];
      case Op.Free:
        return heap.free(Number(a)) ? [] : [INVALID];
      case Op.Read:
        return [heap.cellAt(Number(a))?.getBigInt64(0, true) ?? INVALID];
      case Op.Write: {
        const cell = heap.cellAt(Number(a));
        cell?.setBigInt64(0, thread.stack.take(1)[0], true);
        return cell ? [] : [INVALID];
      }
      case Op.Send:
        this.#send(a, b);
        return [];
      case Op.Receive:
      case Op.ReceiveMany: {
        const length = op === Op.Receive ? 1 : Math.max(0, Number(a));
        this.messageCount -= length;
        return Array.from({ length }, () => thread.receive());
      }
      case Op.Do:
        thread.rounds = Math.min(Number.MAX_SAFE_INTEGER, Math.max(0, Number(a - b)));
        thread.loopStart = pc + 1;
        if (thread.rounds === 0) thread.pc = operands[pc] - 1;
        return [];
      case Op.Push:
        return [BigInt(instructions[pc].operand ?? 0)];
      case Op.Bind:
        this.variables.set(operands[pc], a);
        return [];
      default: {
        // What else is not a fetch has run quickly, or has failed to take its cell.
        const value = this.variables.get(operands[pc]);
        if (value === UNBOUND)
          throw new GuestError("unbound-variable", "the variable has no value yet");
        return [value];
      }
    }
  }

  #send(id: bigint, value: bigint): void {
    const { threads } = this.scheduler;
    const receiver = id >= 0 ? threads.at(Number(id)) : undefined;
    if (!receiver)
      throw new GuestError(
        "no-such-thread",
        `there is no thread ${id}; the last is ${threads.length - 1}`,
      );
    if (receiver.pc >= receiver.end) return;
    if (this.messageCount >= this.maxMessages) {
      throw new GuestError(
        "too-many-messages",
        `more than ${this.maxMessages} messages are waiting to be received`,
      );
    }
    this.messageCount++;
    receiver.mailbox.push(narrowInteger(value));
    this.scheduler.wake(receiver);
  }

  /** Reads a number, which is 0 at the end of the input. Undefined if it has not come yet. */
  #readNumber(): bigint[] | undefined {
    while (this.typed.length <= LONGEST_INPUT) {
      const bytes = this.port.read(1);
      if (!bytes) return undefined;
      const isSpace = bytes[0] <= 0x20;
      if (bytes.length === 0 || (isSpace && this.typed)) break;
      if (!isSpace) this.typed += String.fromCharCode(bytes[0]);
    }
    const text = this.typed.replace(/^\xef\xbb\xbf/, "") || "0";
    this.typed = "";
    if (/^[-+]?\d+$/.test(text) && toCell(BigInt(text)) === BigInt(text)) return [BigInt(text)];
    throw new GuestError(
      "bad-input",
      `expected an integer of 64 bits, but the input has ${JSON.stringify(text)}`,
    );
  }
}
