import type { NamedBytes } from "@vm/catalog";
import type { Side } from "@vm/link";
import type { OptionTexts } from "../parts/options.js";
import { joinFiles, type Work } from "../projects/project.js";
import type { Choices } from "../worker/protocol/capture.js";
import type { Texts } from "../worker/protocol/form.js";

/** What a protocol's project keeps beside its files, each of which is a capture. */
export interface State {
  options: OptionTexts;
  /** The speed of a serial port, as it was typed. */
  baud: string;
  /** Whose message is being composed. */
  from: Side;
  /** The type that is chosen for each side. */
  types: Partial<Record<Side, string>>;
  /** What has been typed into each form, by {@link draftKey}. */
  drafts: Partial<Record<string, Texts>>;
  isJson: boolean;
  /** The JSON that has been typed. Until there is some, the form's message is shown. */
  json: string | null;
  /** The capture that has been typed or pasted. */
  typed: string;
  /** The name of the file that is shown, or {@link TYPED}. */
  shown: string;
  /** How each capture is to be read, by its name. */
  choices: [name: string, choices: Choices][];
}

/** A panel's means to change the work. */
export interface Editing {
  state: State;
  set: (changes: Partial<State>) => void;
  /** The same for a change that loses something, and so is offered to be undone. */
  replace: (changes: Partial<State>, what: string) => void;
}

/** The name of the typed capture, which no file can have. */
export const TYPED = "";

export function draftKey(from: Side, type: string): string {
  return `${from} ${type}`;
}

export function newWork(system: string, name: string, files: NamedBytes[]): Work<State> {
  const state: State = {
    options: {},
    baud: "",
    from: "host",
    types: {},
    drafts: {},
    isJson: false,
    json: null,
    typed: "",
    shown: TYPED,
    choices: [],
  };
  const work = { name: files.at(0)?.name ?? name, system, files: [], state };
  return { ...work, ...withFiles(work, files) };
}

/** Adds captures and shows the first. */
export function withFiles(work: Work<State>, added: NamedBytes[]): Partial<Work<State>> {
  const files = joinFiles(work.files, added);
  return { files, state: { ...work.state, shown: files.at(work.files.length)?.name ?? TYPED } };
}
