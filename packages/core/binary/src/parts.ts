// A format takes part in `vm diff` by listing a file in these terms.

/** A function, a field or another piece of a file, in a form that does not depend on its layout. */
export interface FilePart {
  /** What finds the same part in another file, such as `method main:()V`. */
  name: string;
  /** All that it says. */
  lines: PartLine[];
  /** Whether it matters where it stands among the other parts that have this mark. */
  isOrdered?: boolean;
  /**
   * Marks a part whose name may be missing or repeated, such as a function that only debugging data
   * names. It is paired with one of the same family: by name if that is unique, or else by content.
   */
  family?: string;
  /** Whether its name is made up, as from an offset, and so says nothing of which part it is. */
  isUnnamed?: boolean;
}

/** One instruction or fact of a {@link FilePart}. */
export interface PartLine {
  /** What it says, without any offset or index that follows from the file's layout. */
  text: string;
  /** Its offset, which is shown and not compared. */
  at?: number;
  /** Makes it a label, which the `targets` of other lines name by this number. */
  label?: number;
  /** The labels that it leads to. Their names are shown after its text. */
  targets?: number[];
  /** The parts that it refers to, by their indexes in the list. Their names are shown after its text. */
  uses?: number[];
  /** Whether it is debugging data. */
  isDebugging?: boolean;
}
