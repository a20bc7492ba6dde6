import type { Extension } from "@codemirror/state";
import type { OptionTexts } from "../parts/options.js";

/** The source that the editor shows. */
export interface Subject {
  system: string;
  name: string;
  options: OptionTexts;
}

/** Completion, help and go-to-definition for a program's source. */
export function assistance(subject: () => Subject): Extension {
  subject();
  return [];
}
