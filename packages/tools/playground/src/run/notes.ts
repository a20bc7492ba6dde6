// The box that shows help in the editor. All that it shows is set as text.
import { StateEffect, StateField, type Extension } from "@codemirror/state";
import { EditorView, keymap, showTooltip, tooltips, type Tooltip } from "@codemirror/view";

interface Note {
  usage?: readonly string[];
  meaning: string;
}

/** The pixels that stay free between a box and the edge of the window. */
const MARGIN = 8;

const setNote = StateEffect.define<Tooltip | null>();

/** The note that a key has asked for. It goes with the next edit or move of the cursor. */
const shownNote = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, { effects, docChanged, selection }) {
    const set = effects.find((effect) => effect.is(setNote));
    if (set) return set.value;
    return docChanged || selection ? null : shown;
  },
  provide: (field) => showTooltip.from(field),
});

export const notes: Extension = [
  shownNote,
  tooltips({
    tooltipSpace() {
      const { clientWidth, clientHeight } = document.documentElement;
      return { top: 0, left: MARGIN, bottom: clientHeight, right: clientWidth - MARGIN };
    },
  }),
  keymap.of([{ key: "Escape", run: hideNote }]),
  EditorView.focusChangeEffect.of((_, isFocused) => (isFocused ? null : setNote.of(null))),
];

export function noteOf({ usage = [], meaning }: Note): HTMLElement {
  const note = document.createElement("div");
  note.className = "note";
  if (usage.length > 0)
    note.appendChild(document.createElement("pre")).textContent = usage.join("\n");
  note.appendChild(document.createElement("p")).textContent = meaning;
  return note;
}

/** Shows a note at an offset, and has a screen reader say it. */
export function showNote(view: EditorView, offset: number, note: Note): void {
  const tooltip = { pos: offset, above: true, create: () => ({ dom: noteOf(note) }) };
  const spoken = [...(note.usage ?? []), note.meaning].join(". ");
  view.dispatch({ effects: [setNote.of(tooltip), EditorView.announce.of(spoken)] });
}

function hideNote(view: EditorView): boolean {
  if (!view.state.field(shownNote)) return false;
  view.dispatch({ effects: setNote.of(null) });
  return true;
}
