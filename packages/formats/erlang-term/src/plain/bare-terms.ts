// The terms inside a decoded term carry no mark, since that would cost each of them time and memory.
// At run time they look like data with a `type`, so the type checker has to stop them.

/** What a call gives, to the type checker, if a part of a decoded term is among its plain values. */
export interface NeedsAsTerm {
  /** Without `asTerm(part)`, the part would be written as a map of its fields. */
  readonly error: "wrap each part of a decoded term in asTerm()";
}

/** `T` if it holds a term that is not known to be marked, and otherwise `never`. */
export type WithBareTerm<T> = true extends HoldsUnmarked<T, "~term"> ? T : never;

/**
 * `T` if it holds a term that is known not to be marked, and otherwise `never`. Programs give
 * `fromJS` and `tuple` marked terms under the plain type `Term`, so those cannot refuse more.
 */
export type WithDecodedPart<T> = true extends HoldsUnmarked<T, "~part"> ? T : never;

/** Whether, within six levels, `T` holds a type that has the key `Sign` and no mark. */
export type HoldsUnmarked<T, Sign, Levels extends unknown[] = []> = 0 extends 1 & T
  ? false
  : Levels["length"] extends 6
    ? false
    : T extends NeedsAsTerm
      ? true
      : T extends ArrayBufferView | CallableFunction | string
        ? false
        : string extends keyof T
          ? HoldsUnmarked<T[keyof T], Sign, [...Levels, T]>
          : "~marked" extends keyof T
            ? false
            : "~term" extends keyof T
              ? Sign extends keyof T
                ? true
                : false
              : T extends Iterable<infer Item>
                ? HoldsUnmarked<Item, Sign, [...Levels, T]>
                : T extends object
                  ? HoldsUnmarked<T[keyof T], Sign, [...Levels, T]>
                  : false;
