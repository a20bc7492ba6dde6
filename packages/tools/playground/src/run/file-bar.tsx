import type { System } from "@vm/catalog";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { download } from "../parts/format.js";
import { cast, change, objectTo, putBack, remove } from "./arrange.js";
import type { Desk } from "./desk.js";
import { fileOptions, isProgram, type Job, type Role, type Sheet } from "./sheets.js";

/** The roles that a system's files can have, each with what the page calls it. */
function rolesOf(system: System): [Role, string][] {
  const options = fileOptions(system, "input").map(({ name }): [Role, string] => [
    `--${name}`,
    `The ${name}`,
  ]);
  const data: [Role, string][] = fileOptions(system, "folder").length > 0 ? [["data", "Data"]] : [];
  return [["program", "In the run"], ["spare", "Not in the run"], ...options, ...data];
}

interface Props {
  desk: Desk;
  job: Job;
  sheet: Sheet;
  children: ComponentChildren;
}

/** What can be done to the file that is shown. */
export function FileBar({ desk, job, sheet, children }: Props): JSX.Element {
  const { system } = desk;
  const [name, setName] = useState<string>();
  const field = useRef<HTMLInputElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => field.current?.select(), [name === undefined]);
  const objection = name === undefined ? undefined : objectTo(job.sheets, sheet, name.trim());

  function finish(isKept: boolean): void {
    if (isKept && objection) return;
    if (isKept && name) desk.arrange((sheets) => change(sheets, sheet.id, { name: name.trim() }));
    setName(undefined);
    button.current?.focus();
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    finish(event.key === "Enter");
  };

  return (
    <div class={`row file-bar small ${sheet.role === "spare" ? "spare" : ""}`}>
      {name === undefined ? (
        <select
          aria-label="What this file is for"
          value={sheet.role}
          onChange={({ currentTarget: { value } }) =>
            desk.arrange((sheets) => cast(system, sheets, sheet.id, value as Role))
          }
        >
          {rolesOf(system).map(([role, text]) => (
            <option value={role}>{text}</option>
          ))}
        </select>
      ) : (
        <input
          ref={field}
          type="text"
          aria-label="The file's name"
          value={name}
          onInput={({ currentTarget }) => setName(currentTarget.value)}
          onKeyDown={onKeyDown}
        />
      )}
      {objection && (
        <span class="fault" role="alert">
          {objection}
        </span>
      )}
      <span class="spacer" />
      {children}
      <button
        ref={button}
        onClick={() => (name === undefined ? setName(sheet.name) : finish(true))}
      >
        {name === undefined ? "Rename" : "Done"}
      </button>
      <button onClick={() => download(sheet.name, sheet.bytes)}>Save</button>
      <button onClick={() => desk.arrange((sheets) => remove(system, sheets, sheet))}>
        Remove
      </button>
    </div>
  );
}

export function NewMenu({ desk, shown }: { desk: Desk; shown: Sheet | undefined }): JSX.Element {
  const { system } = desk;
  const [isOpen, setOpen] = useState(false);
  const item = (
    text: string,
    name: string,
    role: Role,
    bytes: Uint8Array = new Uint8Array(),
  ): JSX.Element => {
    const onClick = (): void => {
      setOpen(false);
      desk.add([[{ name, bytes }, role]]);
    };
    return <button onClick={onClick}>{text}</button>;
  };
  const onFocusOut = ({ currentTarget, relatedTarget }: FocusEvent): void => {
    if (!(currentTarget as Node).contains(relatedTarget as Node | null)) setOpen(false);
  };
  return (
    <div
      class="menu"
      onFocusOut={onFocusOut}
      onKeyDown={({ key }) => key === "Escape" && setOpen(false)}
    >
      <button aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        New
      </button>
      {isOpen && (
        // Safari gives a button no focus, so a press would close the menu before its click.
        <div class="panel" onMouseDown={(event) => event.preventDefault()}>
          {item("An empty program", `program${system.sourceExtensions[0]}`, "program")}
          {shown &&
            isProgram(shown) &&
            item("A copy of this program", shown.name, "program", shown.bytes)}
          {fileOptions(system, "input").map(({ name }) =>
            item(`An empty ${name} file`, name, `--${name}`),
          )}
        </div>
      )}
    </div>
  );
}

/** Each file that was removed or replaced stays in the project until it is discarded. */
export function RemovedFiles({ desk, job }: Pick<Props, "desk" | "job">): JSX.Element {
  const { system } = desk;
  const removed = job.sheets.filter(({ role }) => role === "removed");
  return (
    <>
      {removed.map((sheet) => (
        <div key={sheet.id} class="row file-bar small">
          <span class="muted">{sheet.name} was taken out.</span>
          <span class="spacer" />
          <button
            onClick={() => desk.arrange((sheets) => putBack(system, sheets, sheet), sheet.id)}
          >
            Put back
          </button>
          <button
            onClick={() => desk.arrange((sheets) => sheets.filter(({ id }) => id !== sheet.id))}
          >
            Discard
          </button>
        </div>
      ))}
    </>
  );
}
