import { decodeText, isText, type Diagnostic } from "@vm/asm";
import { EditorState, type Extension } from "@codemirror/state";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { encodeText, messageOf } from "../parts/format.js";
import { OpenButton } from "../parts/open-button.js";
import { Panel } from "../parts/panel.js";
import type { Place } from "../worker/run/places.js";
import { WorldEditor } from "../world/editor.js";
import { change } from "./arrange.js";
import { assistance } from "./assist.js";
import type { Desk } from "./desk.js";
import { Editor, type Edit } from "./editor.js";
import { FileBar, NewMenu, RemovedFiles } from "./file-bar.js";
import { languageOf } from "./language.js";
import { isBinary, isProgram, stemOf, type Job, type Sheet } from "./sheets.js";
import type { Control } from "./use-runner.js";

interface Props {
  desk: Desk;
  job: Job;
  shown: Sheet | undefined;
  control: Control;
  /** The line that runs next. */
  place: Place | undefined;
  goal: (Place & { column?: number }) | undefined;
}

/** The tabs, and the file that is shown: as text, as its disassembly, or as a world. */
export function Files({ desk, job, shown, control, place, goal }: Props): JSX.Element {
  const { system } = desk;
  const [isDrawn, setDrawn] = useState(true);
  const isListing = shown !== undefined && isProgram(shown) && isBinary(system, shown);
  const listing = useListing(control, job, isListing ? shown : undefined);
  const own = useMemo(
    () => (shown && !isListing && isText(shown.bytes) ? decodeText(shown.bytes) : undefined),
    [shown?.bytes, isListing],
  );
  const text = isListing ? listing : own;
  const diagnostics = useMemo<Diagnostic[]>(
    () => control.diagnostics?.filter(({ location }) => location?.file === shown?.name) ?? [],
    [control.diagnostics, shown?.name],
  );
  const isWorld = shown?.role === "--world";
  const subject = useRef({ system: system.id, name: "", options: job.options });
  subject.current = { system: system.id, name: shown?.name ?? "", options: job.options };

  function extension(): Extension {
    if (!shown || !isProgram(shown)) return [];
    const help = isListing ? EditorState.readOnly.of(true) : assistance(() => subject.current);
    return [languageOf(system.syntax), help];
  }
  function onEdit({ text: edited, undo, marks }: Edit): void {
    if (!shown || (isListing && edited !== undefined)) return;
    const content = edited === undefined || edited === own ? {} : { bytes: encodeText(edited) };
    const parts = { marks, ...content, ...(edited !== undefined && { undo }) };
    desk.arrange((sheets) => change(sheets, shown.id, parts));
  }
  function editListing(): void {
    if (!shown || listing === undefined) return;
    const name = stemOf(shown.name) + system.sourceExtensions[0];
    desk.arrange((sheets) => change(sheets, shown.id, { role: "spare" }));
    desk.add([[{ name, bytes: encodeText(listing) }, "program"]]);
  }

  const isHidden = text === undefined || (isWorld && isDrawn);
  return (
    <Panel
      title="Source"
      head={<FileTabs {...{ desk, job, shown }} />}
      tools={
        <>
          <NewMenu {...{ desk, shown }} />
          <OpenButton />
        </>
      }
    >
      <RemovedFiles {...{ desk, job }} />
      {shown && (
        <FileBar key={shown.id} {...{ desk, job }} sheet={shown}>
          {isListing && <button onClick={editListing}>Edit as source</button>}
          {isWorld && (
            <button onClick={() => setDrawn(!isDrawn)}>{isDrawn ? "Edit as text" : "Draw"}</button>
          )}
        </FileBar>
      )}
      {isWorld && isDrawn && (
        <WorldEditor
          key={shown.id}
          system={system.id}
          text={text ?? ""}
          onChange={(drawn) => onEdit({ text: drawn, marks: [] })}
        />
      )}
      {text === undefined && !isListing && (
        <p class="padded muted">
          {shown ? `${shown.bytes.length.toLocaleString("en")} bytes of data` : "There is no file."}
        </p>
      )}
      <Editor
        file={
          isHidden || !shown
            ? undefined
            : { ...shown, text, id: `${shown.id} ${String(isListing)} ${String(isProgram(shown))}` }
        }
        line={place?.file === shown?.name ? place?.line : undefined}
        isFollowing={control.hasMoved}
        goal={goal?.file === shown?.name ? goal : undefined}
        {...{ extension, diagnostics, onEdit }}
      />
    </Panel>
  );
}

function FileTabs({ desk, job, shown }: Pick<Props, "desk" | "job" | "shown">): JSX.Element {
  return (
    <div class="tabs">
      {job.sheets
        .filter(({ role }) => role !== "removed")
        .map((sheet) => (
          <button
            key={sheet.id}
            class={sheet.role === "spare" ? "spare" : ""}
            title={sheet.role === "spare" ? "Not in the run" : undefined}
            aria-pressed={sheet === shown}
            onClick={() => desk.show(sheet)}
          >
            {sheet.name}
          </button>
        ))}
    </div>
  );
}

/** A binary program's disassembly, or why it has none. */
function useListing({ runner }: Control, job: Job, sheet: Sheet | undefined): string | undefined {
  const [made, setMade] = useState<{ bytes: Uint8Array; text: string }>();
  useEffect(() => {
    if (!sheet) return;
    const { name, bytes } = sheet;
    void runner
      .disassemble(job, { name, bytes })
      .catch(messageOf)
      .then((text) => setMade({ bytes, text }));
  }, [sheet?.bytes, job.options]);
  return made?.bytes === sheet?.bytes ? made?.text : undefined;
}
