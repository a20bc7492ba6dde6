/** What two lists have under one name. */
export interface Match<Item> {
  name: string;
  before?: Item;
  after?: Item;
}

/** Pairs items by name, and those of one name in their order. What only `after` has comes last. */
export function matchByName<Item>(
  before: Item[],
  after: Item[],
  nameOf: (item: Item) => string,
): Match<Item>[] {
  const matches = before.map((item): Match<Item> => ({ name: nameOf(item), before: item }));
  const waiting = new Map<string, Match<Item>[]>();
  for (const match of matches.toReversed()) {
    const same = waiting.get(match.name) ?? [];
    same.push(match);
    waiting.set(match.name, same);
  }
  for (const item of after) {
    const name = nameOf(item);
    const match = waiting.get(name)?.pop();
    if (match) match.after = item;
    else matches.push({ name, after: item });
  }
  return matches;
}
