import type { NamedBytes } from "@vm/catalog";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import type { Handle } from "../projects/use-project.js";
import type { Remote } from "../remote.js";
import type { Change, Contents, Finding, Inspector } from "../worker/inspector.js";
import { viewOf, withSheet, withView } from "./state.js";
import type { InspectState, InspectWork, Sheet } from "./state.js";

export interface SheetProps extends Pick<Handle<InspectState>, "update" | "note"> {
  inspector: Remote<Inspector>;
  work: InspectWork;
  file: NamedBytes;
}

/** What the worker has open. */
export interface Shown {
  contents?: Contents;
  entry?: string;
  finding: Finding;
  bytes: Uint8Array;
}

export interface SheetHandle {
  sheet: Sheet;
  shown?: Shown;
  problem?: string;
  isBusy: boolean;
  /** Keeps a place. */
  noteSheet: (change: (sheet: Sheet) => Sheet) => void;
  /** Shows another entry, or the same as another system. */
  reopen: (change: (sheet: Sheet) => Sheet) => void;
  /** Rejects with the reason if the change is refused. */
  edit: (change: Change, label: string) => Promise<void>;
  /** Undoes the last edit, or makes the next one again. */
  travel: (isBackward: boolean) => void;
}

/** Keeps the worker on one file of the project, and makes the edits to it. */
export function useSheet({ inspector, work, file, update, note }: SheetProps): SheetHandle {
  const sheet = work.state.sheets[work.state.current];
  const [shown, setShown] = useState<Shown>();
  const [problem, setProblem] = useState<string>();
  const [pending, setPending] = useState(0);
  const { current: own } = useRef({
    sheet,
    bytes: file.bytes,
    contents: undefined as Contents | undefined,
    jobs: Promise.resolve(),
    /** The contents that this view's own edits have given the file. */
    known: new WeakSet<Uint8Array>(),
    turns: 0,
    isMounted: true,
  });
  own.sheet = sheet;

  /** Jobs run in turn, so that each starts from the file that the last has left. */
  function enqueue(job: () => Promise<void>): Promise<void> {
    setPending((count) => count + 1);
    const done = own.jobs.then(() => (own.isMounted ? job() : undefined));
    own.jobs = done.catch(() => undefined).then(() => setPending((count) => count - 1));
    return done;
  }
  const complain = (error: unknown): void => setProblem(messageOf(error));

  function show(entry: string | undefined, finding: Finding): void {
    setProblem(undefined);
    setShown({ contents: own.contents, entry, finding, bytes: finding.content ?? own.bytes });
  }

  async function open(): Promise<void> {
    const entries = own.contents?.entries ?? [];
    const first = entries.find(({ isKnown, path }) => isKnown && !path.includes("module-info"));
    const entry = (entries.find(({ path }) => path === own.sheet.entry) ?? first ?? entries.at(0))
      ?.path;
    if (own.isMounted) show(entry, await inspector.open(entry, viewOf(own.sheet, entry).system));
  }

  function store(bytes: Uint8Array, change: (sheet: Sheet) => Sheet): void {
    own.bytes = bytes;
    own.known.add(bytes);
    own.sheet = change(own.sheet);
    update((now) => ({
      files: now.files.map((each) => (each.name === file.name ? { ...each, bytes } : each)),
      state: withSheet(now, file.name, change),
    }));
  }

  useEffect(() => () => void (own.isMounted = false), []);
  // An edit that was begun before this file was last left may still change it.
  useEffect(() => {
    if (own.known.has(file.bytes)) return;
    enqueue(async () => {
      own.bytes = file.bytes;
      // Bytes in a message are copied twice on their way, and those of a `File` only once.
      own.contents = await inspector.load(
        new File([file.bytes as Uint8Array<ArrayBuffer>], file.name),
      );
      await open();
    }).catch(complain);
  }, [file.bytes]);

  function reopen(change: (sheet: Sheet) => Sheet): void {
    own.sheet = change(own.sheet);
    noteSheet(change);
    // Of several entries that are chosen in a moment, only the last is read.
    const turn = ++own.turns;
    enqueue(async () => (turn === own.turns ? open() : undefined)).catch(complain);
  }

  const edit = (change: Change, label: string): Promise<void> =>
    enqueue(async () => {
      const edited = shown && (await inspector.edit(shown.finding.ticket, change));
      if (!edited) return;
      const { entry } = shown;
      const pointer =
        "id" in change ? { id: change.id } : { bytes: { offset: change.offset, length: 1 } };
      store(edited.bytes, ({ edits, done, ...rest }) => ({
        ...rest,
        edits: [...edits.slice(0, done), { label, entry, pointer, patch: edited.patch }],
        done: done + 1,
      }));
      if (own.contents && own.isMounted) own.contents = await inspector.contents();
      show(entry, edited.finding);
    });

  const travel = (isBackward: boolean): void =>
    void enqueue(async () => {
      const done = own.sheet.done + (isBackward ? -1 : 1);
      const index = isBackward ? done : done - 1;
      if (!(index in own.sheet.edits)) return;
      const { entry, pointer, patch } = own.sheet.edits[index];
      const bytes = await inspector.patch(patch, isBackward);
      store(bytes, (now) => withView({ ...now, entry, done }, entry, { pointer }));
      if (own.contents && own.isMounted) own.contents = await inspector.contents();
      await open();
    }).catch(complain);

  const noteSheet: SheetHandle["noteSheet"] = (change) =>
    note((now) => ({ state: withSheet(now, file.name, change) }));
  return { sheet, shown, problem, isBusy: pending > 0, noteSheet, reopen, edit, travel };
}
