import { readOperands, sweep } from "../code.js";
import { hex } from "../program.js";
import { fault } from "./faults.js";
import { readStep, type Step } from "./step.js";

/** A client's code, and the addresses in it that control may go to. */
export class Image {
  /** The instructions that have been needed so far, by address. */
  readonly steps: (Step | undefined)[];
  /** The instructions that some MOVF names. No other value is a code reference. */
  readonly references = new Set<number>();
  /** How many instructions there are. */
  count = 0;
  readonly #starts: Uint8Array;

  constructor(readonly code: Uint8Array) {
    this.steps = new Array<Step | undefined>(code.length + 1);
    this.#starts = new Uint8Array(code.length);
    const named: number[] = [];
    sweep(code, (address, opcode) => {
      this.#starts[address] = 1;
      this.count++;
      if (opcode?.name === "MOVF") named.push(readOperands(code, address, opcode)[0]);
    });
    for (const address of named) if (this.isStart(address)) this.references.add(address);
  }

  isStart(address: number): boolean {
    return this.#starts[address] === 1;
  }

  /** The instruction at a start, or an illegal one at the end of the code. */
  at(address: number): Step {
    return (this.steps[address] ??= readStep(this.code, address));
  }

  /** The start of the instruction that ends at an address, or 0 if none does. */
  startBefore(address: number): number {
    return Math.max(0, this.#starts.subarray(0, address).lastIndexOf(1));
  }

  /** Returns an address if a jump may go to it. */
  checkTarget(address: number): number {
    if (this.isStart(address)) return address;
    const isInside = address >= 0 && address < this.code.length;
    const place = isInside ? "in the middle of an instruction" : "outside the code";
    throw fault("bad-jump", `${address < 0 ? `-${hex(-address)}` : hex(address)} is ${place}`);
  }

  /** Returns a register's value if it is a code reference. */
  checkReference(value: number): number {
    if (this.references.has(value)) return value;
    const reason = `${hex(value)} is no code reference: it is not an instruction that a MOVF names`;
    throw fault("bad-code-reference", reason);
  }
}
