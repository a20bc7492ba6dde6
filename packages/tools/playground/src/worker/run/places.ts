import type { Input } from "@vm/catalog";
import { DebugError, type Session } from "@vm/debug";
import type { Mark } from "../../run/sheets.js";
import type { Lines } from "./listing.js";

/** A line of one of the job's files. */
export interface Place {
  file: string;
  line: number;
}

/** What has become of a mark: the line that it stops on, or why it cannot stop. */
export interface Binding extends Place {
  stopsOn?: number;
  problem?: string;
}

/** Translates between the machine's addresses and the lines that the page shows. */
export class Places {
  constructor(
    private readonly session: Session,
    private readonly inputs: Input[],
    private readonly binaries: Map<string, Lines>,
  ) {}

  placeOf(pc: number): Place | undefined {
    const { file = this.inputs[0].name, line } = this.session.machine.locate(pc) ?? {};
    if (line !== undefined && !this.binaries.has(file)) return { file, line };
    for (const [name, lines] of this.binaries) {
      const own = lines.get(pc);
      if (own !== undefined) return { file: name, line: own };
    }
    return undefined;
  }

  /** Makes the session's breakpoints those of the marks, which are given by their file's name. */
  bind(marks: [file: string, marks: Mark[]][]): Binding[] {
    this.session.breakpoints.clear();
    const running = marks.filter(([file]) => this.inputs.some(({ name }) => name === file));
    return running.flatMap(([file, own]) => own.map((mark) => this.#bind(file, mark)));
  }

  #bind(file: string, { line, condition = "" }: Mark): Binding {
    const { breakpoints } = this.session;
    const add = (test?: string): number | undefined => {
      const address = this.#addressInBinary(file, line);
      const place = address === undefined ? { line, file } : { address };
      const { addresses } = breakpoints.add(place, test);
      return this.placeOf(addresses[0])?.line;
    };
    let stopsOn: number | undefined;
    try {
      // One whose condition cannot be read stops every time, since passing it would hide the mistake.
      stopsOn = add();
      if (condition.trim()) add(condition);
      return { file, line, stopsOn };
    } catch (error) {
      if (!(error instanceof DebugError)) throw error;
      return { file, line, stopsOn, problem: error.message };
    }
  }

  #addressInBinary(file: string, wanted: number): number | undefined {
    const lines = this.binaries.get(file);
    if (!lines) return undefined;
    let best: [address: number, line: number] | undefined;
    for (const [address, line] of lines) {
      const isNearer = line >= wanted && line < (best?.[1] ?? Infinity);
      if (isNearer && this.session.machine.locate(address)) best = [address, line];
    }
    if (best) return best[0];
    throw new DebugError(`no instruction is known on line ${wanted}, or after it`);
  }
}
