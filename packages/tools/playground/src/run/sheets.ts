import { isText } from "@vm/asm";
import { isSource, type NamedBytes, type System, type SystemOption } from "@vm/catalog";
import type { OptionTexts } from "../parts/options.js";
import { newId, type Work } from "../projects/project.js";

/** A breakpoint as the editor has it. */
export interface Mark {
  line: number;
  condition?: string;
}

/**
 * What a file is to a run. A `spare` is a program that is left out, `data` is in the folder that the
 * program's files come from, and one that is `removed` can be put back. A file that an option takes
 * has that option's name after two dashes, as in `--world`.
 */
export type Role = "program" | "spare" | "data" | "removed" | `--${string}`;

/** What the page keeps about a file. */
export interface Notes {
  id: string;
  role: Role;
  marks: Mark[];
  /** What the editor can undo, in its own JSON. */
  undo?: unknown;
  /** The role that a removed file had. */
  lastRole?: Role;
}

/** A file of the run page. */
export interface Sheet extends NamedBytes, Notes {}

/** All that decides what a run does. It is what a link holds. */
export interface Job {
  system: string;
  sheets: Sheet[];
  args: string;
  options: OptionTexts;
}

/** The run page's part of a stored project. */
export interface RunState extends Pick<Job, "args" | "options"> {
  /** In the order of the project's files. */
  notes: Notes[];
  /** The id of the file that is shown. */
  shown: string;
  isFullSpeed: boolean;
  /** What the memory panel was asked for. */
  address: string;
  expressions: string[];
}

export function createSheet({ name, bytes }: NamedBytes, role: Role, marks: Mark[] = []): Sheet {
  return { name, bytes, id: newId(), role, marks };
}

export function sheetsOf({ files, state }: Work<RunState>): Sheet[] {
  return files.map((file, index) => ({ ...file, ...state.notes[index] }));
}

/** The change that gives some work these sheets. Its files stay the same array unless one differs. */
export function withSheets(
  { files, state }: Work<RunState>,
  sheets: Sheet[],
  shown = state.shown,
): Pick<Work<RunState>, "files" | "state"> {
  const isSame = ({ name, bytes }: Sheet, index: number): boolean =>
    name === files[index].name && bytes === files[index].bytes;
  const areSame = sheets.length === files.length && sheets.every(isSame);
  const notes = sheets.map(({ id, role, marks, undo, lastRole }) => ({
    id,
    role,
    marks,
    undo,
    lastRole,
  }));
  return {
    files: areSame ? files : sheets.map(({ name, bytes }) => ({ name, bytes })),
    state: { ...state, notes, shown },
  };
}

export function workOf({ system, sheets, args, options }: Job): Work<RunState> {
  const first = sheets.find(({ role }) => role === "program") ?? sheets[0];
  const view = { shown: first.id, isFullSpeed: false, address: "", expressions: [] };
  const work = { name: stemOf(first.name), system, files: [] };
  return {
    ...work,
    ...withSheets({ ...work, state: { ...view, args, options, notes: [] } }, sheets),
  };
}

export const stemOf = (name: string): string => name.replace(/(?<=.)\.[^.]*$/, "");

export const isProgram = ({ role }: Pick<Sheet, "role">): boolean =>
  role === "program" || role === "spare";

/** Whether a program is shown by its disassembly. An Edison's audio is, although it counts as source. */
export const isBinary = (system: System, { name, bytes }: NamedBytes): boolean =>
  !isSource(system, bytes, name) || !isText(bytes);

/** The options of a run that name a file to read, one to write, or a folder. */
export function fileOptions({ options }: System, wanted: SystemOption["kind"]): SystemOption[] {
  return options.filter(({ kind, commands }) => kind === wanted && commands.includes("run"));
}
