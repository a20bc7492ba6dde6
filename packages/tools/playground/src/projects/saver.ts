import { writeChange, type Change, type Copy } from "./database.js";
import type { Project } from "./project.js";
import { leave, storeLeftChanges, withdraw } from "./rescue.js";

/** How a write has ended. */
export interface Outcome {
  copy?: Copy;
  error?: unknown;
}

/** Those that hold a change which is not stored yet, whether or not their page is still shown. */
const unfinished = new Set<Saver>();
/** Writes are made in turn. */
let writes: Promise<unknown> = storeLeftChanges().catch(() => undefined);

/** Waits until the database has every change so far. */
export const whenSaved = (): Promise<unknown> => writes;

addEventListener("pagehide", () => unfinished.forEach((saver) => saver.rescue()));
addEventListener("beforeunload", (event) => {
  if ([...unfinished].filter((saver) => !saver.rescue()).length > 0) event.preventDefault();
});

/** Keeps the stored form of one project up with its changes. */
export class Saver {
  #stored: Project | undefined;
  #writing: Project | undefined;
  #latest!: Project;
  #copy: Copy | undefined;

  constructor(
    stored: Project | undefined,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {
    this.#stored = stored;
  }

  save(project: Project): void {
    this.#latest = project;
    unfinished.add(this);
    writes = writes.then(() => this.#write());
  }

  /** Leaves the latest change where it outlives this tab. False if that has failed. */
  rescue(): boolean {
    return leave(this.#change());
  }

  async #write(): Promise<void> {
    const project = this.#latest;
    if (project === this.#stored) return;
    this.#writing = project;
    try {
      const copy = await writeChange(this.#change());
      this.#copy = copy ?? this.#copy;
      this.#stored = project;
      if (project === this.#latest) unfinished.delete(this);
      withdraw(project.id);
      this.onOutcome({ copy });
    } catch (error) {
      this.onOutcome({ error });
    }
  }

  #change(): Change {
    const { files, ...project } = this.#latest;
    // A change that was made while the copy was being written still has the original's id.
    const place = this.#copy?.id === project.id ? {} : this.#copy;
    return {
      project: { ...project, ...place },
      files,
      hasNewFiles: files !== this.#stored?.files || files !== (this.#writing?.files ?? files),
      replaces: [this.#stored?.revision ?? "", this.#writing?.revision ?? "", project.revision],
    };
  }
}
