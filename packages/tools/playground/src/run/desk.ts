import type { NamedBytes, System } from "@vm/catalog";
import type { Handle } from "../projects/use-project.js";
import { add, cast } from "./arrange.js";
import { sheetsOf, withSheets, type Role, type RunState, type Sheet } from "./sheets.js";

/** The changes that the run page makes to its project. */
export class Desk {
  constructor(
    readonly system: System,
    private readonly handle: Handle<RunState>,
  ) {}

  /** Changes the files. A removed file that is empty is not worth keeping. */
  arrange(rearrange: (sheets: Sheet[]) => Sheet[], shown?: string): void {
    this.handle.update((work) => {
      const sheets = rearrange(sheetsOf(work));
      const kept = sheets.filter(({ role, bytes }) => role !== "removed" || bytes.length > 0);
      return withSheets(work, kept, shown);
    });
  }

  /** Adds files, and shows the first. */
  add(files: [NamedBytes, Role][]): void {
    let first: string | undefined;
    this.arrange((sheets) => {
      const all = add(this.system, sheets, files);
      first = all[sheets.length].id;
      return all;
    });
    this.view({ shown: first });
  }

  /** Shows a file. Of a machine that takes one program, the one that is shown is the one that runs. */
  show({ id, role }: Sheet): void {
    if (role === "spare" && (this.system.maxInputs ?? 1) === 1)
      this.arrange((sheets) => cast(this.system, sheets, id, "program"), id);
    else this.view({ shown: id });
  }

  set(parts: Partial<RunState>): void {
    this.handle.update(({ state }) => ({ state: { ...state, ...parts } }));
  }

  /** Changes what is looked at, which does not make a project of an example. */
  view(parts: Partial<RunState>): void {
    this.handle.note(({ state }) => ({ state: { ...state, ...parts } }));
  }
}
