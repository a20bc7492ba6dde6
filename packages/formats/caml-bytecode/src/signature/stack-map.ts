/** A map in which a new value hides the old one, until the change is taken back. */
export class StackMap<Item> {
  readonly #stacks = new Map<string, Item[]>();
  /** The stack of each push so far. */
  readonly #pushes: Item[][] = [];

  push(key: string, item: Item): void {
    const stack = this.#stacks.get(key) ?? [];
    stack.push(item);
    this.#stacks.set(key, stack);
    this.#pushes.push(stack);
  }

  top(key: string): Item | undefined {
    return this.#stacks.get(key)?.at(-1);
  }

  /** The oldest comes first. */
  all(key: string): readonly Item[] {
    return this.#stacks.get(key) ?? [];
  }

  /** Does some work, and takes back what that has pushed. */
  restoring<Result>(work: () => Result): Result {
    const count = this.#pushes.length;
    const result = work();
    for (const stack of this.#pushes.splice(count)) stack.pop();
    return result;
  }
}
