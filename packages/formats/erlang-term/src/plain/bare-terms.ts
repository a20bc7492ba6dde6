// The terms inside a decoded term carry no mark, since marking each would slow `decode` by half.
// At run time they look like data with a `type`, so the type checker has to stop them.

/** What a call gives, to the type checker, if a part of a decoded term is among its plain values. */
export interface NeedsAsTerm {
  /** Without `asTerm(part)`, the part would be written as a map of its fields. */
  readonly error: "wrap each part of a decoded term in asTerm()";
}

/** `T` if it holds a term that is not marked, and otherwise `never`. */
export type WithBareTerm<T> = true extends HoldsBareTerm<T> ? T : never;

/** Whether `T` holds a term that is not marked, within six levels. */
export type HoldsBareTerm<T, Levels extends unknown[] = []> = 0 extends 1 & T
  ? false
  : Levels["length"] extends 6
    ? false
    : T extends NeedsAsTerm
      ? true
      : T extends ArrayBufferView | CallableFunction | string
        ? false
        : string extends keyof T
          ? HoldsBareTerm<T[keyof T], [...Levels, T]>
          : "~marked" extends keyof T
            ? false
            : "~term" extends keyof T
              ? true
              : T extends Iterable<infer Item>
                ? HoldsBareTerm<Item, [...Levels, T]>
                : T extends object
                  ? HoldsBareTerm<T[keyof T], [...Levels, T]>
                  : false;
