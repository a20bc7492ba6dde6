import { findSystem, SYSTEMS, type NamedBytes } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { download } from "../parts/format.js";
import { historyMoveOf } from "../parts/keys.js";
import { Problem } from "../parts/panel.js";
import { go } from "../route.js";
import { ArchiveTree } from "./archive-tree.js";
import { FileView } from "./file-view.js";
import { viewOf, withFiles, withView } from "./state.js";
import { useSheet, type SheetProps } from "./use-sheet.js";

const READABLE = SYSTEMS.filter(({ capabilities }) => capabilities.includes("pack"));
const SIGNATURE = /(^|!\/)META-INF\/[^/]+\.SF$/i;

/** One file of the project. Its children stand at the start of its row of buttons. */
export function SheetView(
  props: SheetProps & { children: (isBusy: boolean) => JSX.Element },
): JSX.Element {
  const { inspector, file, update, children } = props;
  const { sheet, shown, problem, isBusy, noteSheet, reopen, edit, travel } = useSheet(props);
  const { contents, entry, finding } = shown ?? {};
  const system = findSystem(finding?.system ?? "");
  const [last, next] = [sheet.edits.slice(0, sheet.done).at(-1), sheet.edits.at(sheet.done)];
  const isSigned = contents?.entries.some(({ path }) => SIGNATURE.test(path));

  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const move = historyMoveOf(event);
      if (!move) return;
      event.preventDefault();
      travel(move === "undo");
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  /** Hands on the entry that is shown, or else the whole file. */
  const withShown = (use: (own: NamedBytes) => void) => (): void => {
    if (entry === undefined) return use(file);
    void inspector.bytes().then((bytes) => use({ name: entry.split("/").at(-1) ?? entry, bytes }));
  };

  return (
    <>
      <div class="row">
        {children(isBusy)}
        <span class="spacer" />
        {isBusy && <span class="muted small busy">Working…</span>}
        <button disabled={!last} title={last?.label} onClick={() => travel(true)}>
          Undo
        </button>
        <button disabled={!next} title={next?.label} onClick={() => travel(false)}>
          Redo
        </button>
        <button disabled={isBusy} onClick={() => download(file.name, file.bytes)}>
          Download
        </button>
      </div>
      <Problem text={problem ?? contents?.problem} />
      {isSigned && last && (
        <p class="notice">
          The archive is signed. Java refuses a changed class until it is signed again.
        </p>
      )}
      <div class={entry === undefined ? "sheet" : "sheet with-archive"} aria-busy={isBusy}>
        {contents && entry !== undefined && (
          <ArchiveTree
            {...{ contents, entry }}
            view={sheet.archive}
            onView={(change) => noteSheet((now) => ({ ...now, archive: change(now.archive) }))}
            onChoose={(path) => reopen((now) => ({ ...now, entry: path }))}
          />
        )}
        {!shown && !problem && <div class="panel drop muted">Reading…</div>}
        {shown && (
          <FileView
            key={`${system?.id ?? ""} ${entry ?? ""}`}
            {...{ inspector, shown }}
            view={viewOf(sheet, entry)}
            onView={(changes) => noteSheet((now) => withView(now, entry, changes))}
            onEdit={edit}
          >
            <h2>{entry ?? file.name}</h2>
            <span class="muted small spacer">{finding?.summary?.headline}</span>
            <select
              aria-label="System"
              value={system?.id ?? ""}
              onChange={({ currentTarget: { value } }) => {
                const fresh = {
                  system: value,
                  open: [],
                  pointer: undefined,
                  fieldsTop: 0,
                  listingTop: 0,
                };
                reopen((now) => withView(now, entry, fresh));
              }}
            >
              {!system && <option value="">Choose a system</option>}
              {READABLE.map(({ id, name }) => (
                <option value={id}>{name}</option>
              ))}
            </select>
            {system?.capabilities.includes("run") && finding?.listing && (
              <button
                disabled={isBusy}
                onClick={withShown((own) => go(`#/run/${system.id}`, [own]))}
              >
                Run it
              </button>
            )}
            {entry !== undefined && (
              <>
                <button
                  disabled={isBusy}
                  onClick={withShown((own) => update((work) => withFiles(work, [own])))}
                >
                  Extract
                </button>
                <button
                  disabled={isBusy}
                  onClick={withShown(({ name, bytes }) => download(name, bytes))}
                >
                  Download entry
                </button>
              </>
            )}
          </FileView>
        )}
      </div>
    </>
  );
}
