import { formatPath, type PathStep } from "@vm/binary";

/** Where a value lies in the whole, as a chain from the inside out. */
export interface Place {
  step: PathStep;
  outer: Place | undefined;
}

interface Task {
  place: Place | undefined;
  count: number;
  next: number;
  fill: (index: number) => void;
}

/**
 * Converts a value depth first, without recursion. A container is made empty and filled later, so
 * that it can be handed out, and even be part of itself, before its content exists.
 */
export class Walk {
  place: Place | undefined = undefined;
  readonly #tasks: Task[] = [];

  get path(): string {
    const steps: PathStep[] = [];
    for (let place = this.place; place; place = place.outer) steps.push(place.step);
    return formatPath(steps.reverse());
  }

  enter(step: PathStep): void {
    this.place = { step, outer: this.place };
  }

  /** Calls `fill` with each index, from the present place. All that one call puts off precedes the next. */
  later(count: number, fill: (index: number) => void): void {
    if (count > 0) this.#tasks.push({ place: this.place, count, next: 0, fill });
  }

  run(shouldStop?: () => boolean): void {
    const tasks = this.#tasks;
    for (let task = tasks.at(-1); task && !shouldStop?.(); task = tasks.at(-1)) {
      const index = task.next++;
      if (task.next === task.count) tasks.pop();
      this.place = task.place;
      task.fill(index);
    }
  }
}

/** What has been made of each object, as each type. */
export class Memo<Type, Key, Made> {
  readonly #byType = new Map<Type, Map<Key, Made>>();

  get(type: Type, key: Key, make: () => Made): Made {
    let made = this.#byType.get(type);
    if (!made) this.#byType.set(type, (made = new Map<Key, Made>()));
    if (!made.has(key)) made.set(key, make());
    return made.get(key) as Made;
  }
}
