import type { Segment } from "./model.js";

/** The fields that say what kind of file this is, as the specification names them. */
export type KindField =
  "EI_CLASS" | "EI_DATA" | "EI_VERSION" | "e_type" | "e_machine" | "e_version" | "e_ehsize";

/** What one platform asks of its files, beyond what ELF does. A refusal gets its offset and path. */
export interface Rules {
  /** Called as each of these fields is read. Gives the reason to refuse the file, if there is one. */
  checkField?(name: KindField, value: number): string | undefined;
  /** Called with all the segments, as a file is read or written. */
  checkSegments?(
    segments: readonly Segment[],
    refuse: (reason: string, index?: number) => never,
  ): void;
}
