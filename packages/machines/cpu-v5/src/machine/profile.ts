/** A jump with more targets than this leaves the later ones to the interpreter. */
const MAX_TARGETS = 256;

/** What the interpreter has seen, for the compiler. It changes a run's speed, never its result. */
export class Profile {
  /** Where each return and each indirect jump or call has gone, by its address. */
  readonly targets = new Map<number, Set<number>>();
  /** The addresses of compiled instructions that have been written to. */
  readonly overwritten = new Set<number>();
  /** Whether there is code or a target that the compiler has not been shown. */
  hasGrown = true;

  noteTarget(address: number, target: number): void {
    const known = this.targets.get(address) ?? new Set();
    if (known.has(target) || known.size === MAX_TARGETS) return;
    this.targets.set(address, known.add(target));
    this.hasGrown = true;
  }
}
