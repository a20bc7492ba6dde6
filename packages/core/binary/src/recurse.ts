/** A recursive function written as a generator: `yield child` stands for the recursive call. */
export type Recursion<Node, Result> = Generator<Node, Result, Result>;

/** Runs a {@link Recursion} with its frames on the heap, so that no depth overflows the stack. */
export function recurse<Node, Result>(
  root: Node,
  visit: (node: Node) => Recursion<Node, Result>,
): Result {
  const callers: Recursion<Node, Result>[] = [];
  let current = visit(root);
  let step = current.next();
  while (true) {
    if (step.done) {
      const caller = callers.pop();
      if (!caller) return step.value;
      current = caller;
      step = current.next(step.value);
    } else {
      callers.push(current);
      current = visit(step.value);
      step = current.next();
    }
  }
}
