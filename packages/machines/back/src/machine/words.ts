import { narrowInteger } from "@vm/binary";
import { GuestError, type HostPort, type Stop } from "@vm/machine";
import { INPUTS, Op, toCell } from "../opcodes.js";
import { UNBOUND } from "./cells.js";
import type { Shared } from "./shared.js";
import type { Thread } from "./thread.js";

/** What the memory words push for an address or size that is not valid. */
const INVALID = 1;
const LONGEST_INPUT = 40;

/** Runs the instructions that `runQuickly` leaves, one at a time and in full 64 bits. */
export class Words {
  /** The part of a number that `,` has read so far. */
  typed = "";

  constructor(
    private readonly shared: Shared,
    private readonly port: HostPort,
  ) {}

  /** Runs a thread's next instruction. A fault is thrown. */
  step(thread: Thread): Stop | undefined {
    const { pc, stack } = thread;
    const op: Op = this.shared.code.ops[pc];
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
    const { code, variables, heap, post } = this.shared;
    const { instructions, operands } = code;
    const { pc } = thread;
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
        return [heap.read(Number(a)) ?? INVALID];
      case Op.Write:
        if (!heap.hasCell(Number(a))) return [INVALID];
        heap.write(Number(a), thread.stack.take(1)[0]);
        return [];
      case Op.Send:
        post.send(a, narrowInteger(b));
        return [];
      case Op.Receive:
      case Op.ReceiveMany: {
        const length = op === Op.Receive ? 1 : Math.max(0, Number(a));
        return Array.from({ length }, () => post.receive(thread));
      }
      case Op.Do:
        thread.rounds = Math.min(Number.MAX_SAFE_INTEGER, Math.max(0, Number(a - b)));
        thread.loopStart = pc + 1;
        if (thread.rounds === 0) thread.pc = operands[pc] - 1;
        return [];
      case Op.Push:
        return [BigInt(instructions[pc].operand ?? 0)];
      case Op.Bind:
        variables.set(operands[pc], a);
        return [];
      default: {
        // What else is not a fetch has run quickly, or has failed to take its cell.
        const value = variables.get(operands[pc]);
        if (value === UNBOUND)
          throw new GuestError("unbound-variable", "the variable has no value yet");
        return [value];
      }
    }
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
