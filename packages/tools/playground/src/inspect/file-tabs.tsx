import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Tabs } from "../parts/panel.js";
import type { Handle } from "../projects/use-project.js";
import type { InspectState, InspectWork } from "./state.js";

interface Props extends Pick<Handle<InspectState>, "update" | "note"> {
  work: InspectWork;
  /** An edit finds its file by name, so that stays while one may be under way. */
  isBusy: boolean;
  onRemove: (index: number) => void;
}

/** The project's files. One that has edits is marked with a dot. */
export function FileTabs({
  work: { files, state },
  update,
  note,
  isBusy,
  onRemove,
}: Props): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  const { current, sheets } = state;
  useLayoutEffect(() => input.current?.select(), [draft === undefined]);

  if (draft !== undefined) {
    const name = draft.trim();
    const isTaken = files.some((file, at) => at !== current && file.name === name);
    const onSubmit = (event: Event): void => {
      event.preventDefault();
      setDraft(undefined);
      update((work) => ({ files: work.files.with(current, { ...work.files[current], name }) }));
    };
    return (
      <form
        class="row files"
        onSubmit={onSubmit}
        onKeyDown={({ key }) => key === "Escape" && setDraft(undefined)}
      >
        <input
          ref={input}
          type="text"
          aria-label="File's name"
          value={draft}
          onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        />
        <button disabled={isTaken || !name}>Rename</button>
        <button type="button" onClick={() => setDraft(undefined)}>
          Cancel
        </button>
        {isTaken && <span role="alert">Another file has that name.</span>}
      </form>
    );
  }
  return (
    <div class="row files" role="group" aria-label="Files">
      <Tabs
        names={files.map(({ name }, at) => (sheets[at].done > 0 ? `${name} •` : name))}
        chosen={current}
        onChoose={(index) => note((work) => ({ state: { ...work.state, current: index } }))}
      />
      <button class="quiet" disabled={isBusy} onClick={() => setDraft(files[current].name)}>
        Rename
      </button>
      <button class="quiet" onClick={() => onRemove(current)}>
        Remove
      </button>
    </div>
  );
}
