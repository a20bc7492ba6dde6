/** The options of a function that can be handed to `map`, which passes an index in their place. */
export interface MappableOptions {
  /**
   * TypeScript takes a number for a type of optional members only if the two have one in common.
   * @hidden
   */
  valueOf?(): unknown;
}
