// What a project of this page keeps beside its files. Its shape is covered by `PROJECT_VERSION`.
import { clamp } from "@vm/binary";
import type { NamedBytes } from "@vm/catalog";
import { joinFiles, type Work } from "../projects/project.js";
import type { Patch } from "../worker/inspect/patch.js";
import type { Query } from "../worker/inspect/search.js";
import type { Pointer } from "../worker/inspect/selection.js";

export interface InspectState {
  /** The index of the file that is shown. */
  current: number;
  /** One for each file. */
  sheets: Sheet[];
}

/** What is known of one file of the project. */
export interface Sheet {
  /** The entry that is shown, if the file is an archive. */
  entry?: string;
  archive?: ArchiveView;
  /** One for the file, or for each entry that has been looked at. */
  views: View[];
  edits: Edit[];
  /** How many of the edits are in the file. The rest have been undone. */
  done: number;
}

export interface ArchiveView {
  filter: string;
  /** The folders that have been opened or closed. */
  toggled: [path: string, isOpen: boolean][];
  top: number;
}

/** Where a person is in a file. */
export interface View {
  entry?: string;
  /** The system that was chosen for it. */
  system?: string;
  showsSummary?: boolean;
  /** The ids of the open nodes. */
  open?: string[];
  pointer?: Pointer;
  /** The first row in view of each list, and of the bytes the first offset. */
  fieldsTop?: number;
  listingTop?: number;
  bytesTop?: number;
  fieldsQuery?: Query;
  listingQuery?: Query;
  bytesQuery?: Query;
}

export interface Edit {
  /** What was changed, for the buttons that undo and redo it. */
  label: string;
  entry?: string;
  pointer: Pointer;
  patch: Patch;
}

export type InspectWork = Work<InspectState>;

export const EMPTY: InspectWork = {
  name: "",
  system: "",
  files: [],
  state: { current: 0, sheets: [] },
};

export function viewOf({ views }: Sheet, entry: string | undefined): View {
  return views.find((view) => view.entry === entry) ?? { entry };
}

export function withView(sheet: Sheet, entry: string | undefined, changes: Partial<View>): Sheet {
  const others = sheet.views.filter((view) => view.entry !== entry);
  return { ...sheet, views: [...others, { ...viewOf(sheet, entry), ...changes }] };
}

/** The state in which the sheet of the file with a name is changed. */
export function withSheet(
  { files, state }: InspectWork,
  name: string,
  change: (sheet: Sheet) => Sheet,
): InspectState {
  return {
    ...state,
    sheets: state.sheets.map((sheet, at) => (files[at].name === name ? change(sheet) : sheet)),
  };
}

/** Adds files and shows the first of them. */
export function withFiles(work: InspectWork, added: NamedBytes[], sheet?: Sheet): InspectWork {
  const files = joinFiles(work.files, added);
  const sheets = [
    ...work.state.sheets,
    ...added.map(() => sheet ?? { views: [], edits: [], done: 0 }),
  ];
  return {
    name: work.name,
    system: work.system,
    files,
    state: { current: work.files.length, sheets },
  };
}

export function withoutFile({ files, state }: InspectWork, index: number): Partial<InspectWork> {
  const current = clamp(state.current, 0, files.length - 2);
  return {
    files: files.toSpliced(index, 1),
    state: { current, sheets: state.sheets.toSpliced(index, 1) },
  };
}
