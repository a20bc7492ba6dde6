import { MEMORY_SIZE } from "../architecture.js";

/** A jump with more targets than this leaves the later ones to the interpreter. */
const MAX_TARGETS = 256;

/** What the interpreter has seen, for the compiler. It changes a run's speed, never its result. */
export class Profile {
  /** Where each return and each indirect jump or call has gone, by its address. */
  readonly targets = new Map<number, Set<number>>();
  /** The lowest address that each instruction has written to, by its own. */
  readonly lowestStores = new Map<number, number>();
  /** Compiled code expects a store that has never gone below this not to. */
  codeEnd = 0;
  /** The addresses of compiled instructions that have been written to. */
  readonly overwritten = new Set<number>();
  /** Whether there is code or a target that the compiler has not been shown. */
  hasGrown = true;

  noteStore(address: number, target: number): void {
    const lowest = this.lowestStores.get(address) ?? MEMORY_SIZE;
    if (target >= lowest) return;
    this.lowestStores.set(address, target);
    if (target < this.codeEnd && lowest >= this.codeEnd) this.hasGrown = true;
  }

  noteTarget(address: number, target: number): void {
    const known = this.targets.get(address) ?? new Set();
    if (known.has(target) || known.size === MAX_TARGETS) return;
    this.targets.set(address, known.add(target));
    this.hasGrown = true;
  }
}
