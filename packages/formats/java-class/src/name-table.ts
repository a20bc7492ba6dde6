export type NameTable<Value> = Record<string, Value | undefined>;

/** V8 interns a property's key, so it finds a name by its address where a `Map` compares characters. */
export function createNameTable<Value>(): NameTable<Value> {
  return Object.create(null) as NameTable<Value>;
}
